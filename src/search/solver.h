/* The exact solver: the policy of least expected distance. */
#pragma once

#include "base/clock.h"
#include "graph/chart.h"
#include "search/options.h"
#include "search/policy.h"

/* Out of time or memory, it still succeeds: with its best policy so far, and `optimal` false.
 * Fails with PCCTP_OVER_LIMIT past the limits in graph/problem.h. The caller frees the policy. */
Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error);

/* The same, for a caller that has the problem's chart, counting the states that were expanded. */
Status solve_problem(Chart *chart, const SolverOptions *options, Stop stop, Policy **policy,
                     long *expansions, Error *error);
