/* A complete plan: where to drive, and what to do after each attempt. */
#pragma once

#include "base/array.h"
#include "base/error.h"
#include "graph/graph.h"

enum { POLICY_END = -1, POLICY_FALLBACK = -2, FALLBACK_MOST_CAUTION = 1000 };

/* Drive some edges that are safe or known to be open, then attempt one edge or finish at home. */
typedef struct {
    int from;                   /* the node where the leg begins */
    int first_move, move_count; /* its part of Policy.moves */
    int attempt;                /* an edge of the graph, or POLICY_END */
    int if_open, if_blocked;    /* the next leg or POLICY_FALLBACK; POLICY_END without an attempt */
} Leg;

/* The rule for the rest of a mission whose course is too unlikely to have legs: follow a short
 * tour, and plan again at each blocked edge. See tours/tour_finder.h. */
typedef struct {
    double caution;
    bool exact_tours;
    ARRAY(int) order; /* of the targets, as nodes, that local search begins from; may be empty */
} Fallback;

/* Leg 0 is the first. Branches that lead to the same state share a leg; there are no cycles. */
typedef struct pcctp_policy {
    ARRAY(Leg) legs;
    ARRAY(int) moves; /* edges of the graph */
    Fallback fallback;
    double expected_cost_m;
    bool sampled; /* the cost is an estimate, with this error: */
    double standard_error_m;
    double lower_bound_m; /* proven for every policy; equals the cost if `optimal` */
    bool optimal;
    bool cut_short; /* its search ran out of time, work or memory */
} Policy;

/* Whether any branch leads to the fallback. O(legs). */
bool policy_falls_back(const Policy *policy);

/* Records what a search proved. Fails with PCCTP_BUG if the policy's own cost contradicts it.
 * An estimate contradicts nothing, and is never called optimal. */
Status policy_certify(Policy *policy, double lower_bound_m, bool optimal, Error *error);

/* Whether two sums of the same lengths differ by no more than rounding can explain. */
static inline bool costs_agree(double a_m, double b_m) {
    return fabs(a_m - b_m) <= 1e-9 * fmax(a_m, b_m);
}

/* How much more than the bound a cost is, as a share of that; NaN if there is no bound. */
static inline double cost_gap(double cost_m, double bound_m) {
    return cost_m == bound_m ? 0 : bound_m > 0 ? fmax(0, cost_m / bound_m - 1) : NAN;
}

void policy_free(Policy *policy);
