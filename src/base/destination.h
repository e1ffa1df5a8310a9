/* What is asked of a path before a command writes to it, or removes what is there. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Fails if file_write plainly could not write `path`, so that a command can refuse before its work
 * is done, or the first of its files written. */
Status destination_check(const char *path, Error *error);

/* Whether writing there would replace something, if only a link that leads nowhere. Writing to a
 * terminal, a pipe or /dev/null replaces nothing. */
bool destination_is_taken(const char *path);

/* Whether the first 4 KiB of a regular file match `mark`, a glob in which "." also stands for a
 * zero byte. */
bool destination_has_mark(const char *path, const char *mark);

/* The failure for a file that is in the way and is not ours. */
Status destination_refuse(const char *path, Error *error);
