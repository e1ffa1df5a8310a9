/* Takes a job from its input to its report, alone or on many ranks, from wherever it last got to.
 */
#pragma once

#include "pipeline/cli/command.h"
#include "pipeline/run/compute/job.h"

/* The flags that drive_job reads. */
#define DRIVER_FLAGS                                                                               \
    {"retry", NULL, .help = "do again the lakes that failed for a reason that may pass"},          \
        {"part", "I/N", .help = "do part I of N, and leave the merging to `pcctp reduce`"},        \
        FORCE_FOREIGN_FLAG

/* Every rank calls it, and only rank 0 can fail. Closes the job. */
Status drive_job(Job *job, const Invocation *call, const char *out, Error *error);

/* Called in place of drive_job after a failure, so that a thousand ranks print it once. */
Status drive_refusal(Status refusal, Error *error);
