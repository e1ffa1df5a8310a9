/* The end of a run: from its shards to results.h5, the tables and the report. */
#pragma once

#include "pipeline/run/resume/folder.h"
#include "pipeline/settings/report_options.h"
#include "store/rows.h"

/* The caller holds the whole folder's lock and is done with MPI. If lakes are missing it fails with
 * `if_unfinished`. With NULL options one line stands for the report, to which `force` is passed. If
 * a lake met a bug, all is written and it fails with PCCTP_BUG. It can be killed at any moment. */
Status reduce_folder(const Folder *folder, const RunHeader *header, const ReportOptions *options,
                     bool force, Status if_unfinished, Error *error);
