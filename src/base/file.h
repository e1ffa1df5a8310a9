/* Whole files in and out. Messages name the path. */
#pragma once

#include <stdbool.h>

#include "base/text.h"

bool file_exists(const char *path);
bool file_is_folder(const char *path);
bool file_is_regular(const char *path);

/* Whether both paths lead to one file or folder, by whatever links. */
bool file_is_same(const char *first, const char *second);

/* Appends the file's bytes, unpacking gzip. Refuses more than `limit_bytes` of them. */
Status file_read(const char *path, size_t limit_bytes, Text *out, Error *error);

/* As file_read, for what people type or save: `out` gets UTF-8 with "\n" line ends. */
Status file_read_text(const char *path, size_t limit_bytes, Text *out, Error *error);

/* Replaces the file atomically and durably: readers see all of the old one or all of the new.
 * A symbolic link is followed. */
Status file_write(const char *path, const void *bytes, size_t size, Error *error);
Status file_write_text(const char *path, const Text *text, Error *error);

/* The same in two steps, for libraries that want a path to write to. Write to `temporary`, close
 * it, then commit; file_commit removes the temporary file if it fails. */
Status file_temporary_name(const char *path, Text *temporary, Error *error);
Status file_commit(const char *temporary, const char *path, Error *error);

/* Removes the temporary files for `name` that killed processes of this machine left in `folder`. */
void file_remove_abandoned(const char *folder, const char *name);

/* Makes the folder and its parents, where they are missing. */
Status file_make_folder(const char *path, Error *error);
