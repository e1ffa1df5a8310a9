#pragma once

#include "base/error.h"

/* Fails if file_write plainly could not write `path`, so that a command can refuse before its work
 * is done, or the first of its files written. */
Status destination_check(const char *path, Error *error);
