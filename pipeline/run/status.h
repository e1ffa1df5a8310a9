/* How far a run has got, in words. */
#pragma once

#include "base/text.h"

/* Only reads the folder, and copes with a run that is changing it. */
Status run_status_describe(const char *path, Text *out, Error *error);
