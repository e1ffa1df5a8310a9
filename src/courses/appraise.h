/* Work on a finished policy. */
#pragma once

#include "courses/limits.h"
#include "graph/policy.h"

/* Gives a policy that falls back its expected cost, from worlds that played no part in making it.
 * A `rough` estimate is for a policy that will be refereed: it takes next to no time. */
Status policy_appraise(const Problem *problem, Policy *policy, const Budget *budget, bool rough,
                       Error *error);

/* A copy of a policy that falls back, whose legs go on along the fallback's courses: down to this
 * chance, or as far as the budget allows. It has yet to be appraised and certified. */
Status policy_extend(const Problem *problem, const Policy *policy, double least_chance,
                     Budget budget, Policy **extended, Error *error);

/* A copy with only the likeliest legs, that take about `bytes` of memory. */
Status policy_prune(const Graph *graph, const Policy *policy, size_t bytes, Policy **pruned,
                    Error *error);
