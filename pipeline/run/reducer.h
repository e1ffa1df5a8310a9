/* The end of a run: from its shards to results.h5, the tables and the report. */
#pragma once

#include "pipeline/run/resume/inventory.h"
#include "pipeline/settings/report_options.h"

/* Reports on a results.h5 that is whole, and clears the run's work away. The caller holds the whole
 * folder's lock and is done with MPI. With NULL options one line stands for the report, to which
 * `force` is passed. If a lake met a bug, all is written and it fails with PCCTP_BUG. It can be
 * killed at any moment. */
Status report_merged(const Folder *folder, const Failures *failures, const ReportOptions *options,
                     bool force, Error *error);

/* Merges the shards first, and refuses if any lake is missing. */
Status reduce_folder(const Folder *folder, const RunHeader *header, const ReportOptions *options,
                     bool force, Error *error);
