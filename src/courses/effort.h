/* How much trouble to take over an expected cost. It follows from the graph and the limits,
 * and never from the clock or from the planner in hand, so equal planners get equal numbers. */
#pragma once

#include "courses/limits.h"

enum { NEVER_EXACT = -1, FEWEST_WORLDS = 16 };

typedef struct {
    Work exact_work;  /* that following every course may take, or NEVER_EXACT */
    long likely_legs; /* failing that, how many legs to follow exactly */
    int worlds;       /* and how many worlds to sample for the rest */
    uint64_t series;  /* of those worlds */
    Stop stop;
} Effort;

/* About what it takes to drive one mission by tours. */
Work effort_of_a_mission(const Problem *problem, size_t memory_bytes);

/* An effort that takes about this share of the budget, whether it is exact or sampled. */
Effort effort_within(const Problem *problem, const Budget *budget, double share, uint64_t series);

/* The same for a number that users will see, which gets a few hundredths of a second at least. */
Effort effort_for_a_result(const Problem *problem, const Budget *budget, uint64_t series);
