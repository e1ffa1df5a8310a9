/* Finds a user's files that have the very names that a run gives to its work. */
#pragma once

#include "pipeline/run/resume/folder.h"

/* Fails on the first, having changed nothing; under `force` they give way. Call it before the lock
 * is taken. */
Status foreign_files_check(const Folder *folder, bool force, Error *error);

/* Removes a results.h5 that is only the log of masks made. Any other is in the way. */
Status foreign_files_drop_log(const Folder *folder, bool force, Error *error);
