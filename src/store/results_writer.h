/* Writes a results file a lake at a time, in any order. A shard is such a file too. */
#pragma once

#include "store/results.h"

typedef struct ResultsWriter ResultsWriter;

/* Writes under a temporary name that begins with `stem`, since an open file is unreadable.
 * `header` must outlive the writer. After any failure the writer can only be closed. */
Status results_writer_open(const char *stem, const RunHeader *header, ResultsWriter **writer,
                           Error *error);

/* A lake number may come only once. A simulated graph marks the whole file as simulated. */
Status results_writer_add(ResultsWriter *writer, const LakeRecord *record, Error *error);

/* Takes a lake from a file with the same planners, without unpacking its bulk. */
Status results_writer_copy(ResultsWriter *writer, const Results *source, int lake, Error *error);

/* Starts what has been added on its way to the disk, so that a commit has less to wait for. */
Status results_writer_flush(ResultsWriter *writer, Error *error);

/* Writes the tables, in the order of the lakes' numbers, and closes the temporary file. */
Status results_writer_seal(ResultsWriter *writer, const char **temporary, Error *error);

/* Seals the file if need be, and gives it its name, atomically and durably. */
Status results_writer_commit(ResultsWriter *writer, const char *path, Error *error);

/* Removes the file, unless it was committed. */
void results_writer_close(ResultsWriter *writer);
