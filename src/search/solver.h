/* The exact solver: the policy of least expected distance. */
#pragma once

#include "base/clock.h"
#include "graph/policy.h"
#include "search/options.h"
#include "tours/tour_finder.h"

/* Out of time or memory, it still succeeds: with its best policy so far, and `optimal` false.
 * Fails with PCCTP_OVER_LIMIT past the limits in graph/problem.h. The caller frees the policy. */
Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error);

/* The same, for a caller that has a tour finder, counting the states that were expanded. */
Status solve_problem(TourFinder *finder, const SolverOptions *options, Stop stop, Policy **policy,
                     long *expansions, Error *error);
