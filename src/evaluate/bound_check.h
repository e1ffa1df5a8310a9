/* Holds a bound against the true cost to go, state by state, smallest first. */
#pragma once

#include "search/heuristic.h"

/* A state's size is its remaining targets plus its ambiguous edges. */
typedef struct {
    long states;       /* checked */
    int checked_size;  /* every state up to this size was checked */
    bool complete;     /* no state was left unchecked */
    double mean_ratio; /* of bound to truth, where the truth is not 0 */
    bool overestimates;
    State state; /* the first on which it does, with its two values */
    double bound_m, truth_m;
} BoundCheck;

/* Ends at the first overestimate, or when the budget is spent. */
Status bound_check(const Places *places, Heuristic heuristic, Budget budget, BoundCheck *check,
                   Error *error);
