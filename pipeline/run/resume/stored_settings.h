/* Settings as a run keeps them, and whether two sets of them give the same results. */
#pragma once

#include "pipeline/settings/settings.h"
#include "store/rows.h"

/* Appends every setting to `stored`. */
Status settings_to_values(const Settings *settings, NamedValues *stored, Arena *strings,
                          Error *error);

/* Lays a run's settings over `settings`. Those that only a newer pcctp knows are passed over. */
Status settings_from_header(const RunHeader *header, Settings *settings, Error *error);

/* Those of a finished run. Free them whatever the result. */
Status settings_of_results(const char *path, Settings *settings, Error *error);

/* True of a "section.key" that cannot change what a run stores. */
bool setting_is_neutral(const char *name);

/* Setting.stage, or for the seed the first stage at which these settings draw anything at random.
 */
RunStage setting_stage(Setting setting, const Settings *settings);

bool settings_agree_on(const Settings *a, const Settings *b, Setting setting);

/* On every setting of those stages, neutral ones included: a variant that skips unreadable scenes
 * has masks where another has none. */
bool settings_agree(const Settings *a, const Settings *b, RunStage first, RunStage last);
