/* The job of `pcctp evaluate` on a finished run: more planners on the instances that it kept. */
#pragma once

#include "pipeline/cli/command.h"
#include "pipeline/run/compute/job.h"
#include "store/results.h"

typedef struct {
    Job job;
    const Invocation *call;
    const char *path; /* of the run */
    Results *source;
    Settings settings; /* the run's, under those of the command line */
} ReevaluateJob;

void reevaluate_job_init(ReevaluateJob *self, const Invocation *call, const char *path);
void reevaluate_job_free(ReevaluateJob *self);
