/* The planner's side of the protocol, on the standard streams. */
#pragma once

#include "planners/plugin.h"

/* Answers moves until the input ends: by the plug-in at `path` or, if that is NULL, by `plugin`.
 * Standard output becomes standard error for good, so that nothing printed can pass for an answer.
 */
Status server_run(const char *path, Plugin plugin, Error *error);
