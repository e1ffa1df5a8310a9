/* Drives a prepared planner, shows it only what the boat would know, and holds it to the rules.
 * A breach is PCCTP_PLANNER_FAILED, and its message gives the world and the moves. */
#pragma once

#include "planners/planner.h"

typedef struct {
    int edge;
    int from;     /* the node that the boat set out from */
    bool blocked; /* a failed attempt, which leaves the boat at `from` */
} Move;

/* Release it with free(route.moves.items). */
typedef struct {
    ARRAY(Move) moves;
    double length_m;
} Route;

typedef struct {
    double expected_cost_m;
    long decisions;
} Verdict;

/* One mission, in the world that blocks exactly these stochastic edges. `route` starts as zeros. */
Status referee_drive(Planner *planner, EdgeSet world, Route *route, Error *error);

/* Every world at once: a mission forks at each attempt, so that worlds that the planner cannot
 * tell apart are driven once. `world_costs_m` is NULL, or has room for 2^k costs. */
Status referee_judge(Planner *planner, Stop stop, Verdict *verdict, double *world_costs_m,
                     Error *error);
