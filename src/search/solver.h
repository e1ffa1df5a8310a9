/* The policy of least expected distance, or as near to it as the limits allow. */
#pragma once

#include "courses/limits.h"
#include "graph/policy.h"

/* At a limit it still succeeds: with its best policy so far, a proven lower bound, and `optimal`
 * false. Fails with PCCTP_OVER_LIMIT past the limits in graph/state.h. The caller frees the policy.
 */
Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error);

/* The same, counting the states that were expanded, for a caller that will referee the policy: an
 * estimate of its cost is then only a rough one. */
Status solve_problem(const Problem *problem, Budget budget, Policy **policy, long *expansions,
                     Error *error);
