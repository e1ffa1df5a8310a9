/* Policies that look one action ahead and trust an estimate of what follows.
 *
 * They always end: an action, once chosen, is carried through, and each one visits a target,
 * attempts an edge or ends the mission. */
#pragma once

#include "search/unfold.h"

typedef struct {
    Status (*cost_to_go_m)(void *context, State state, double *cost_m, Error *error);
    void *context;
} Estimator;

Status lookahead_policy(const Problem *problem, Estimator estimator, Stop stop, Policy **policy,
                        Error *error);
