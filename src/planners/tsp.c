/* Follows the shortest tour, taking every ambiguous edge to be open. */
#include <string.h>

#include "planners/kinds.h"

static Status decide(Planner *planner, const State *state, Memory *memory, int *edge,
                     Error *error) {
    (void)error;
    Itinerary itinerary;
    memcpy(&itinerary, memory, sizeof itinerary);
    *edge = tour_next_edge(planner->finder, state, &itinerary);
    memcpy(memory, &itinerary, sizeof itinerary);
    return PCCTP_OK;
}

const PlannerKind tsp_planner = {.name = "tsp", .follows_tours = true, .decide = decide};
