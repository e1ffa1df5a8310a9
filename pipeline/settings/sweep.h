/* What a config says of a sweep: lists of values under [sweep], and [variant NAME] sections. */
#pragma once

#include "pipeline/settings/settings.h"

#define SWEEP_PREFIX "sweep."

enum { MOST_VARIANTS = 1000 };

/* What follows SWEEP_PREFIX in "sweep.run.seed", or NULL. */
const char *sweep_listed_name(const char *name);

/* `values` is "a | b | c", or for a whole number also "1-5". It replaces that setting's list. */
Status sweep_set_list(Settings *settings, const char *name, const char *values, Error *error);

/* A variant that changes nothing, unless there is one of that name. `variant` must last. */
Status sweep_add_variant(Settings *settings, const char *variant, Error *error);
Status sweep_set_in_variant(Settings *settings, const char *variant, const char *name,
                            const char *value, Error *error);

bool sweep_varies(const Settings *settings, const Option *option);

/* Appends the sections, in a form that reads back the same. */
void sweep_write_ini(const Settings *settings, Text *out);
