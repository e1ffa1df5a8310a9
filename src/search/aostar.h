/* The paper's Algorithm 1: best-first AO* with a choice of heuristic. */
#pragma once

#include "graph/policy.h"
#include "search/heuristic.h"

/* The policy is optimal if the heuristic is admissible. Out of time or memory, it is `tsp`'s, with
 * `optimal` false. Unless the heuristic is `trusted` to be admissible, nothing is called proven. */
Status aostar_solve(TourFinder *finder, Heuristic heuristic, bool trusted, Budget budget,
                    Policy **policy, long *expansions, Error *error);

/* Appends the final AO tree as Graphviz DOT, like the paper's Figure 3. `bound` is a name that
 * heuristic_find knows; the paper's is "critical". */
Status aostar_draw(const Graph *graph, const char *bound, const SolverOptions *options, Text *dot,
                   Error *error);
