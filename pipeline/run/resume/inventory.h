/* Which of a run's lakes are safely in its folder, and in which files. */
#pragma once

#include "pipeline/run/resume/folder.h"
#include "store/results.h"

/* The reason stored for a lake on which one of our own checks failed. */
#define REASON_BUG "bug in pcctp"

bool lake_met_bug(const LakeRow *lake);

typedef struct {
    bool done;
    bool retryable;
    int file;        /* among Inventory.files */
    const char *bug; /* if it met one, the lake's id and the message */
} LakeLocation;

typedef struct {
    int total, done;
    LakeLocation *lakes;       /* by their numbers */
    ARRAY(const char *) files; /* results.h5 if there is one, then the intact shards */
    int shard_count;
    ARRAY(const char *) damaged; /* shards, found by the last look */
    Arena strings;
} Inventory;

/* Reads every shard that concerns the folder's part, and changes nothing. A lake that was done
 * twice is taken from where it has no failure that may pass, or else from where it met a bug. Free
 * the inventory whatever the result. */
Status inventory_take(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                      Error *error);
void inventory_free(Inventory *inventory);

/* Adds the shards that have been committed since. A lake with no failure that may pass stays where
 * it was first found. */
Status inventory_update(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                        Error *error);

/* What a run must still say at its end. */
typedef struct {
    int retryable, bugs; /* lakes */
    Error about_bugs;
} Failures;

Failures inventory_failures(const Inventory *inventory);

/* Fails with PCCTP_BUG if any lake met one. */
Status failures_check_bugs(const Failures *failures, Error *error);

/* Removes the damaged shards, saying so. */
void inventory_discard_damaged(const Inventory *inventory);

/* Visits each lake that is done and wanted, once, as a row of an open file. NULL wants all. */
typedef bool LakeFilter(void *context, int number);
typedef Status LakeVisitor(void *context, const Results *file, int lake, Error *error);
Status inventory_visit(const Inventory *inventory, LakeFilter *is_wanted, LakeVisitor *visit,
                       void *context, Error *error);
