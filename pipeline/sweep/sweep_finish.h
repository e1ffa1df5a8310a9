/* `reduce` and `report` on a sweep's folder: the command on each variant, then the comparison. */
#pragma once

#include "pipeline/cli/command.h"
#include "pipeline/sweep/sweep_folder.h"

typedef Status VariantStep(const Invocation *call, const char *path, Error *error);

/* A variant that fails does not keep the step from the others; the first failure is given. */
Status sweep_finish(const Invocation *call, const char *path, VariantStep *step, Error *error);
