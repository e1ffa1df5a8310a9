/* Proof that a policy from outside is safe to drive. */
#pragma once

#include "graph/policy.h"
#include "graph/problem.h"

/* Succeeds only if, in every world, each move is legal, each reachable target is visited and the
 * boat comes home, and if the policy's stated costs are true of its legs. The fallback is legal
 * from any state; the cost of a policy that uses it is not worked out again. */
Status policy_check(const Graph *graph, const Policy *policy, Error *error);

/* Lists the legs so that each comes after all that lead to it. Fails if a branch leads to no leg,
 * a leg is never reached, or legs form a cycle. The caller frees `*order`. */
Status policy_order(const Policy *policy, int **order, Error *error);

/* What a leg costs, with its attempt, whichever way that turns out. */
double leg_length_m(const Graph *graph, const Policy *policy, const Leg *leg);

/* A leg, as it is reached with one belief about the causes. */
typedef struct {
    int leg;
    int if_open, if_blocked; /* earlier stages, POLICY_FALLBACK or POLICY_END */
    double p_blocked;        /* of its attempt */
} Stage;

typedef ARRAY(Stage) StageList;

/* Appends the policy's stages, each after those that it leads to, so the mission begins with the
 * last. It fails on an illegal move. Free the list whatever the result. */
Status policy_list_stages(const Problem *problem, const Policy *policy, StageList *stages,
                          Error *error);

/* Parts of policy_check. The second gives the expected length of the legs alone. */
Status policy_check_edge_leaves(const Graph *graph, int edge, int node, Error *error);
Status policy_check_legs_under_causes(const Problem *problem, const Policy *policy, double *legs_m,
                                      Error *error);
