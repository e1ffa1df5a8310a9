/* Takes jobs from their input to their reports, one after another, alone or on many ranks. */
#pragma once

#include "pipeline/cli/command.h"
#include "pipeline/run/compute/job.h"

/* The flags that the driver reads. */
#define DRIVER_FLAGS                                                                               \
    {"retry", NULL, .help = "do again the lakes that failed for a reason that may pass"},          \
        {"part", "I/N", .help = "do part I of N, and leave the merging to `pcctp reduce`"},        \
        FORCE_FOREIGN_FLAG

/* Several jobs for one start of MPI. None begins unless all pass their checks, and those that are
 * finished already are left as they are. */
typedef struct {
    JobList jobs;
    /* On rank 0: once the checks are passed, and once all the reports are written. Or NULL. */
    Status (*begin)(void *context, Error *error);
    Status (*end)(void *context, Error *error);
    void *context;
} Batch;

/* Every rank calls one of these, once, and only rank 0 can fail. They discard the jobs. */
Status drive_batch(const Batch *batch, const Invocation *call, Error *error);
Status drive_job(Job *job, const Invocation *call, const char *out, Error *error);

/* Called in their place after a failure, so that a thousand ranks print it once. */
Status drive_refusal(Status refusal, Error *error);
