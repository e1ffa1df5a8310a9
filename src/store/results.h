/* Reads results.h5: its tables at once, and a lake's bulk on demand. Messages name the file. */
#pragma once

#include "search/policy.h"
#include "store/rows.h"
#include "water/mask.h"

enum { RESULTS_FORMAT_VERSION = 1 };
#define RESULTS_FILE_NAME "results.h5"

typedef struct {
    const char *path; /* of the file */
    int format_version;
    RunHeader header;
    Tables tables; /* checked: every row number in them is in range */
    struct ResultsFile *file;
    Arena arena;
} Results;

/* `path` is the file, or a run's folder. Refuses a damaged, foreign or newer file. */
Status results_open(const char *path, Results **results, Error *error);
void results_close(Results *results);

/* The value of that name, or NULL. */
const char *named_value(const NamedValues *values, const char *name);

/* The row of the lake with that id, or -1. */
int results_find_lake(const Results *results, const char *id);

/* Below, `lake`, `instance` and `outcome` are rows of the tables, and the caller frees what it
 * gets. Asking for what a row says that it lacks fails with PCCTP_BAD_INPUT. */

/* Fills `mask`, whose `probability` comes from malloc. */
Status results_read_mask(const Results *results, int lake, Mask *mask, Error *error);

/* Appends a line for each scene that the lake's mask used or skipped. */
Status results_read_scenes(const Results *results, int lake, Text *lines, Error *error);

Status results_read_graph(const Results *results, int instance, Graph **graph, Error *error);
Status results_read_policy(const Results *results, int outcome, Policy **policy, Error *error);
