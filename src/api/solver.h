/* The settings that the public solver and referee work by. */
#pragma once

#include <pcctp/pcctp.h>

#include "courses/limits.h"
#include "evaluate/options.h"
#include "planners/options.h"

struct pcctp_solver {
    SolverOptions search;
    RefereeOptions referee;
    PlannerOptions planners;
    int (*stop)(void *context);
    void *stop_context;
};

Status solver_defaults(pcctp_solver *solver, Error *error);

/* Stands between one piece of work, which polls every few microseconds, and the caller's callback,
 * which may be slow. Set `solver` and zero the rest. */
typedef struct {
    const pcctp_solver *solver;
    double next_call_s;
    bool stopped;
} StopPoller;

Stop poller_stop(StopPoller *poller);
