/* Follows the shortest tour, taking every ambiguous edge to be open. */
#include "planners/kinds.h"
#include "search/unfold.h"

static Status decide(Planner *planner, State state, Memory *memory, int *edge, Error *error) {
    (void)memory, (void)error;
    *edge = tsp_next_edge(planner->finder, state);
    return PCCTP_OK;
}

const PlannerKind tsp_planner = {.name = "tsp", .decide = decide};
