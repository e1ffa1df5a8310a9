/* How far a sweep has got, in words. */
#pragma once

#include "base/text.h"

/* Only reads the folder, and copes with a sweep that is changing it. */
Status sweep_status_describe(const char *path, Text *out, Error *error);
