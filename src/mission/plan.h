/* A policy with its graph, and what can be said of it before the boat sets out. */
#pragma once

#include <stdint.h>

#include "graph/policy_check.h"
#include "graph/world_model.h"
#include "mission/executor/course.h"

typedef struct {
    double chance;  /* that the boat drives it */
    uint64_t sites; /* those that it passes before its attempt; bit i is graph->targets.items[i] */
    uint64_t sites_seen; /* those that the boat has visited before it, whichever way it came */
    Chances attempt;     /* of its attempt, if it has one */
} LegOutlook;

typedef struct {
    uint64_t bit;         /* its place in a world's number; 0 unless it is stochastic */
    char label[8];        /* "P1" for a pinch point, "W2" for wind; empty unless it is stochastic */
    double expected_uses; /* how often it is driven or attempted, on average */
} EdgeOutlook;

typedef struct {
    Graph *graph;
    Policy *policy;
    int *order; /* of the legs: each after all that lead to it */
    LegOutlook *legs;
    EdgeOutlook *edges;
    double site_chances[MOST_TARGETS + 1]; /* the start may be a target too */
    double expected_m, best_m, worst_m;
} Plan;

/* Takes over the graph and the policy, which must have legal moves; plan_free releases them
 * whatever the result. */
Status plan_create(Graph *graph, Policy *policy, Plan *plan, Error *error);
/* The same again, after the plan's lengths or legs have been changed. */
Status plan_refresh(Plan *plan, Error *error);
void plan_free(Plan *plan);

/* The distance in one world, and the sites visited there: all that are reachable. */
double plan_distance_m(const Plan *plan, uint64_t blocked, uint64_t *sites);

static inline bool plan_edge_is_blocked(const Plan *plan, int edge, uint64_t blocked) {
    return plan->edges[edge].bit & blocked;
}
