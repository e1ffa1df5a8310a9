/* The hindsight bound: a lower bound on the expected cost from a state, and from its successors. */
#pragma once

#include "base/clock.h"
#include "search/tours.h"

typedef struct {
    double state_m;
    double outcome_m[MOST_ACTIONS][2]; /* after each action, without the action's own cost */
} Estimate;

/* Once `hurry` is requested it ends soon, with weaker bounds that still hold. */
void bound_estimate(const Places *places, TourCache *tours, Stop hurry, State state,
                    const Action *actions, int action_count, Estimate *estimate);
