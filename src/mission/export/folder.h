/* Several files that appear in a folder together or not at all. They are written in a hidden folder
 * inside it, and moved out once the last is complete. */
#pragma once

#include "base/text.h"

/* All zeros is one that was never opened. */
typedef struct {
    const char *path;
    Text staging, file;
} OutputFolder;

/* Makes the folder if it is missing. Close it whatever the result. */
Status folder_open(const char *path, OutputFolder *folder, Error *error);

/* Where a library should write the file `name`. Valid until the next call on the folder. */
Status folder_path(OutputFolder *folder, const char *name, const char **path, Error *error);

/* `name` may have one folder before it, as in "legs/leg-001.gpx". */
Status folder_write(OutputFolder *folder, const char *name, const Text *text, Error *error);

/* Moves the new files in. A subfolder that is already there first loses the files whose paths, such
 * as "legs/leg-001.gpx", match `stale`: a ksh pattern or NULL. */
Status folder_commit(OutputFolder *folder, const char *stale, Error *error);

/* Removes whatever was not committed. */
void folder_close(OutputFolder *folder);
