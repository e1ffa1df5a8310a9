/* Reads results.h5: its tables at once, and a lake's bulk on demand. Messages name the file. */
#pragma once

#include <stdint.h>

#include "store/lake_record.h"

/* The newest that is read. A file gets the oldest that can hold it. */
enum { RESULTS_FORMAT_VERSION = 2 };
#define RESULTS_FILE_NAME "results.h5"

typedef struct Results {
    const char *path; /* of the file */
    int format_version;
    RunHeader header;
    Tables tables; /* checked: every row number in them is in range */
    int64_t file;  /* HDF5's handle */
    Arena arena;
} Results;

/* `path` is the file, or a run's folder. Refuses a damaged, foreign or newer file, and one
 * that lacks some of its run's lakes. */
Status results_open(const char *path, Results **results, Error *error);
/* Takes a shard too. */
Status results_open_partial(const char *path, Results **results, Error *error);
void results_close(Results *results);

/* Of the HDF5 library in use, kept in `strings`; NULL when memory runs out. */
const char *results_library_version(Arena *strings);

/* The row of the lake with that id, or -1. */
int results_find_lake(const Results *results, const char *id);

/* Below, `lake`, `instance` and `outcome` are rows of the tables, and the caller frees what it
 * gets. Asking for what a row says that it lacks fails with PCCTP_BAD_INPUT. */

/* Fills `mask`, whose `probability` comes from malloc. */
Status results_read_mask(const Results *results, int lake, Mask *mask, Error *error);

Status results_read_scenes(const Results *results, int lake, MaskRecord *scenes, Error *error);

/* All of a lake but its mask, which the record refers to. Free the record whatever the result. */
Status results_read_lake(const Results *results, int lake, LakeRecord *record, Error *error);

Status results_read_graph(const Results *results, int instance, Graph **graph, Error *error);
