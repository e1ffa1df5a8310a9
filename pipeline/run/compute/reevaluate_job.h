/* The job of `pcctp evaluate` on a finished run: more planners on the instances that it kept, or
 * with other graph settings, new instances on its masks. */
#pragma once

#include "pipeline/run/compute/job.h"

typedef struct {
    const char *path;
    RunHeader header;
    Settings settings;
    Arena strings;
} EarlierRun;

/* Leaves no file open for a worker to inherit. Free it whatever the result. */
Status earlier_run_read(const char *path, EarlierRun *earlier, Error *error);
void earlier_run_free(EarlierRun *earlier);

JobKind reevaluate_job(const EarlierRun *earlier);
