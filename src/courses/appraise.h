/* Work on a finished policy. */
#pragma once

#include "courses/limits.h"
#include "graph/policy.h"

/* Gives a policy that falls back its expected cost, from worlds that played no part in making it.
 * A `rough` estimate is for a policy that will be refereed: it takes next to no time. */
Status policy_appraise(const Problem *problem, Policy *policy, const Budget *budget, bool rough,
                       Error *error);

/* A copy with only the likeliest legs, that take about `bytes` of memory. */
Status policy_prune(const Graph *graph, const Policy *policy, size_t bytes, Policy **pruned,
                    Error *error);
