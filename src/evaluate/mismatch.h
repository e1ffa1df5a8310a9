/* Referees a planner that was given another model of the same map than the true one.
 *
 * It is shown what its own model makes of its attempts, and is held to that model's rules. After
 * what that model calls impossible it goes on as courses/recovery.h says. So it always gets home,
 * but may miss targets that it could reach. */
#pragma once

#include "planners/planner.h"

/* As referee_judge, in the worlds of `truth`. `missed` is NULL, or gets the expected number of
 * reachable targets that the boat does not visit, in place of metres. */
Status mismatch_judge(Planner *planner, const Problem *truth, Effort effort, double *world_costs_m,
                      Expectation *cost, Expectation *missed, long *decisions, Error *error);
