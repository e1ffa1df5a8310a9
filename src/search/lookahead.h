/* Policies that look one action ahead and trust an estimate of what follows.
 *
 * They always end: an action, once chosen, is carried through, and each one visits a target,
 * attempts an edge or ends the mission. */
#pragma once

#include "courses/unfold.h"

/* The exact cost of what follows. Past the budget it fails with PCCTP_OVER_LIMIT. */
typedef struct {
    Status (*cost_to_go_m)(void *context, const State *state, double *cost_m, Error *error);
    void *context;
} Estimator;

/* Weighs every action in every state by `exact`, if the problem and the budget allow. Otherwise it
 * is lookahead_sampled_policy with `agent`, marked as cut short and given its expected cost. */
Status lookahead_policy(TourFinder *tours, Estimator exact, Agent agent, Budget budget,
                        Policy **policy, Error *error);

/* The share of its budget that lookahead_policy gives the exact estimator. */
#define LOOKAHEAD_EXACT_SHARE 0.6

/* In the likeliest states, sets a few promising actions against the one that `tours` would take, by
 * letting `agent` finish the mission in sampled worlds. Elsewhere it follows `tours`. The agent's
 * memory must begin with an Itinerary. */
Status lookahead_sampled_policy(TourFinder *tours, Agent agent, Budget budget, Policy **policy,
                                Error *error);
