/* How far a run has got, in words. */
#pragma once

#include "base/text.h"

/* Only reads the folder, and copes with a run that is changing it. */
Status run_status_describe(const char *path, Text *out, Error *error);

typedef enum { RUN_NOT_BEGUN, RUN_RUNNING, RUN_STOPPED, RUN_AWAITS_REDUCE, RUN_FINISHED } RunPhase;

typedef struct {
    RunPhase phase;
    int lakes, lakes_done;
    long lakes_failed, instances_kept;
    double seconds_left; /* negative unless it is running and this is known */
    bool simulated;
} RunSummary;

/* The same in a few numbers, of a folder that need not exist yet. */
Status run_status_summarise(const char *path, RunSummary *summary, Error *error);
