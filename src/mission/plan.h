/* A policy with its graph, and what can be said of it before the boat sets out. */
#pragma once

#include "graph/policy_check.h"
#include "graph/world_model.h"
#include "mission/executor/course.h"

enum { PLAN_MOST_LISTED_LEGS = 500 };

typedef struct {
    double chance;        /* that the boat drives it */
    TargetSet sites;      /* those that it passes before its attempt */
    TargetSet sites_seen; /* those that the boat has visited before it, whichever way it came */
    double p_blocked;     /* of its attempt, over all the ways there */
} LegOutlook;

typedef struct {
    char label[8];        /* "P1" for a pinch point, "W2" for wind; empty unless it is stochastic */
    double expected_uses; /* how often it is driven or attempted, on average */
    bool listed;          /* a listed leg uses it, or it is stochastic and the plan not abridged */
} EdgeOutlook;

typedef struct {
    Graph *graph;
    Policy *policy;
    Navigator *navigator;
    int *order;       /* of the legs: each after all that lead to it */
    StageList stages; /* without causes, one for each leg */
    LegOutlook *legs;
    EdgeOutlook *edges;
    double expected_m;

    /* People get the first legs only of a plan that is wide or falls back. On any other branch the
     * executor takes over. */
    bool abridged;
    int listed_legs;
    double p_unlisted; /* that a mission takes such a branch */

    /* If the policy falls back, its legs cannot tell these, or all of an edge's uses. They are then
     * NaN, and the uses too few, until plan_sample is called. */
    double
        site_chances[MOST_TARGETS + 1]; /* by the graph's targets, of which the start may be one */
    double best_m, worst_m;
    int sampled_missions, sampled_site_worlds; /* 0 where the figures are exact */
} Plan;

/* Takes over the graph and the policy, which must have legal moves; plan_free releases them
 * whatever the result. */
Status plan_create(Graph *graph, Policy *policy, Plan *plan, Error *error);
/* The same again, after the plan's lengths or legs have been changed. */
Status plan_refresh(Plan *plan, Error *error);
void plan_free(Plan *plan);

static inline const Problem *plan_problem(const Plan *plan) {
    return &plan->navigator->problem;
}

/* Whether a branch leads to a leg that people are shown. */
static inline bool plan_lists_leg(const Plan *plan, int leg) {
    return leg >= 0 && leg < plan->listed_legs;
}

static inline bool plan_edge_is_blocked(const Plan *plan, int edge, const EdgeSet *blocked) {
    int index = plan_problem(plan)->stochastic_of[edge];
    return index != NOT_STOCHASTIC && edges_has(blocked, index);
}

/* All zeros is empty; release it with free(route.edges.items). */
typedef struct {
    ARRAY(int) edges; /* driven or attempted, in order */
    int in_legs;      /* how many of them come before the fallback */
    double length_m;
    TargetSet visited; /* every reachable site, unless the causes rule the world out */
} PlannedRoute;

/* Replaces the route by the mission in one world. It uses the plan's navigator. */
Status plan_drive(const Plan *plan, const EdgeSet *blocked, PlannedRoute *route, Error *error);
