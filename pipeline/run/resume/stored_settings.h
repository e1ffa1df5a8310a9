/* Settings as a run keeps them, and whether two sets of them give the same results. */
#pragma once

#include "pipeline/settings/settings.h"
#include "store/rows.h"

/* Appends every setting to `stored`. */
Status settings_to_values(const Settings *settings, NamedValues *stored, Arena *strings,
                          Error *error);

/* Lays a run's settings over `settings`. Those that only a newer pcctp knows are passed over. */
Status settings_from_header(const RunHeader *header, Settings *settings, Error *error);

/* True of a "section.key" that cannot change what a run stores. */
bool setting_is_neutral(const char *name);
