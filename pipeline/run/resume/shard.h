/* A shard is named after the checksum of its bytes, so one rename commits both. */
#pragma once

#include "pipeline/run/resume/folder.h"
#include "store/results_writer.h"

/* `lake_number` is of any lake in the shard, and keeps its name apart from the others'. */
Status shard_commit(const Folder *folder, ResultsWriter *writer, int lake_number, Error *error);

/* Fails only if the file cannot be read at all. */
Status shard_verify(const char *path, bool *intact, Error *error);
