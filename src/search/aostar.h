/* The paper's Algorithm 1: best-first AO* with a choice of heuristic. */
#pragma once

#include "search/heuristic.h"

/* Makes the heuristic for one graph. Free that even after a failure. */
typedef struct {
    Status (*make)(const void *source, const Places *places, TourFinder *finder, Budget budget,
                   Heuristic *heuristic, Error *error);
    const void *source;
    bool trusted; /* to be admissible; else nothing is called proven */
} HeuristicSource;

/* The policy is optimal if the heuristic is admissible. At a limit, or on a problem too large to
 * search, it is `tsp`'s, with `optimal` false. */
Status aostar_solve(TourFinder *finder, HeuristicSource heuristic, Budget budget, Policy **policy,
                    long *expansions, Error *error);

/* Appends the final AO tree as Graphviz DOT, like the paper's Figure 3. `bound` is a name that
 * heuristic_find knows; the paper's is "critical". */
Status aostar_draw(const Graph *graph, const char *bound, const SolverOptions *options, Text *dot,
                   Error *error);
