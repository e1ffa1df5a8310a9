/* The job of `pcctp evaluate` on a folder of graph files. Each is a "lake" with one instance. */
#pragma once

#include "pipeline/run/compute/job.h"

typedef struct {
    Job job;
    const char *path; /* of the folder */
} GraphFilesJob;

GraphFilesJob graph_files_job(Settings *settings, const char *path);
