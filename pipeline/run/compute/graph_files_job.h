/* The job of `pcctp evaluate` on a folder of graph files. Each is a "lake" with one instance. */
#pragma once

#include "pipeline/run/compute/job.h"

JobKind graph_files_job(const char *folder);
