/* A complete plan: where to drive, and what to do after each attempt. */
#pragma once

#include "base/array.h"
#include "base/error.h"
#include "graph/graph.h"

enum { POLICY_END = -1 };

/* Drive some edges that are safe or known to be open, then attempt one edge or finish at home. */
typedef struct {
    int from;                   /* the node where the leg begins */
    int first_move, move_count; /* its part of Policy.moves */
    int attempt;                /* an edge of the graph, or POLICY_END */
    int if_open, if_blocked;    /* the next leg, or POLICY_END when there is no attempt */
} Leg;

/* Leg 0 is the first. Branches that lead to the same state share a leg; there are no cycles. */
typedef struct pcctp_policy {
    ARRAY(Leg) legs;
    ARRAY(int) moves; /* edges of the graph */
    double expected_cost_m;
    double lower_bound_m; /* proven for every policy; equals the cost if `optimal` */
    bool optimal;
    bool cut_short; /* its search ran out of time or memory */
} Policy;

/* Records what a search proved. Fails with PCCTP_BUG if the policy's own cost contradicts it. */
Status policy_certify(Policy *policy, double lower_bound_m, bool optimal, Error *error);

/* Whether two sums of the same lengths differ by no more than rounding can explain. */
static inline bool costs_agree(double a_m, double b_m) {
    return fabs(a_m - b_m) <= 1e-9 * fmax(a_m, b_m);
}

void policy_free(Policy *policy);
