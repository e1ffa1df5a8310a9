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
    Planner *planner;
    const Problem *problem;
    Route *route; /* its first `move_count` moves are those of the voyage in hand */
    long decisions;
} Referee;

/* Asks for a legal move from the state that the planner is shown. `idle_moves` counts those that
 * bring nothing new, and starts at 0. */
Status referee_ask(Referee *referee, const State *shown, Voyage *voyage, int *idle_moves, int *edge,
                   Error *error);

/* Whether so many idle moves count as a loop, after which referee_ask fails. */
bool referee_sees_loop(const Problem *problem, int idle_moves);

/* Makes a move that referee_ask has passed, and adds it to the route. */
Status referee_move(Referee *referee, Voyage *voyage, int edge, bool blocked, Error *error);

/* The planner's expected cost, as `expect` gives it, and how often it was asked for a move. */
Status referee_judge(Planner *planner, Effort effort, double *world_costs_m, Expectation *cost,
                     long *decisions, Error *error);
