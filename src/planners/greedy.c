/* Makes for the nearest remaining target, taking every ambiguous edge to be open. */
#include "planners/kinds.h"

static Status decide(Planner *planner, const State *state, Memory *memory, int *edge,
                     Error *error) {
    (void)memory, (void)error;
    int goal = route_nearest(planner->routes, &state->known, state->node, state->remaining);
    *edge = route_next_edge(planner->routes, &state->known, state->node, goal);
    return PCCTP_OK;
}

const PlannerKind greedy_planner = {.name = "greedy", .decide = decide};
