/* The places in a run's folder.
 *
 *   results.h5                  the finished run
 *   work/plan.h5                the manifest: a results file without lakes
 *   work/OWNER.lock             who is at work, and how far they are
 *   work/OWNER.attempts         which lakes were in hand when a run was killed
 *   work/OWNER.N.CRC.shard.h5   a shard: a results file with some lakes
 *   work/OWNER.HOST-PID.partial one of the HDF5 files, while it is written
 *   work/shared/                imagery that the workers share; see base/shared_files.h
 *
 * OWNER is "all", or "3of10" for one part of a job array. Any other name in work/ is the user's. */
#pragma once

#include "base/option.h"

#define SHARD_SUFFIX ".shard.h5"

/* Part `index` of `count`, from 1. All zeros is the whole run. */
typedef struct {
    int index, count;
} Part;

typedef struct {
    const char *path, *results, *work, *manifest, *shared;
    Part part;
    const char *owned; /* work/OWNER */
    Arena strings;
} Folder;

typedef enum { WORK_LOCK, WORK_ATTEMPTS, WORK_SHARD, WORK_PARTIAL } WorkFile;

/* Takes "3/10", or NULL for the whole run. */
Status part_parse(const char *text, Part *part, Error *error);

/* Touches nothing on disk. Free the folder whatever the result. */
Status folder_init(Folder *folder, const char *path, Part part, Error *error);
void folder_free(Folder *folder);

/* The paths of the files in `path` whose names end in `suffix`, sorted and kept in `arena`. Hidden
 * files are passed over, and a missing folder has none. */
Status folder_list(const char *path, const char *suffix, Arena *arena, StringList *paths,
                   Error *error);

/* Likewise for the files of one kind in work/, whoever their owner. */
Status folder_list_work(const Folder *folder, WorkFile kind, Arena *arena, StringList *paths,
                        Error *error);

/* False if the file in work/ belongs to another part of the same array, and so to other lakes. */
bool folder_concerns(const Folder *folder, const char *path);

/* Removes what killed writers left unfinished, and what workers shared. Hold the lock first. */
void folder_sweep(const Folder *folder);

/* Once results.h5 has their lakes. */
void folder_remove_shards(const Folder *folder);

/* Removes the run's files in work/ once results.h5 has all that was in them, and work/ if it is
 * then empty. */
void folder_clear_work(const Folder *folder);

/* What follows the last slash. */
const char *path_name(const char *path);
