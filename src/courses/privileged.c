/* The optimistic tour is the best in every world that leaves its own edges open: blocking others
 * shortens nothing, and cuts off no target. The other worlds are split by the first of its edges
 * that they block, so most edges never need asking about. */
#include "courses/privileged.h"

#include <string.h>

/* How far along its tour the planner has asked. */
typedef struct {
    Itinerary itinerary;
    double tour_m;
    int node, stops_passed;
} Inquiry;

_Static_assert(sizeof(Inquiry) <= sizeof(Memory), "a voyage must be able to carry it");

static int next_ambiguous_edge(TourFinder *finder, const State *state, Inquiry *inquiry) {
    const Problem *problem = tour_finder_problem(finder);
    const TargetOrder *order = &inquiry->itinerary.order;
    for (; inquiry->stops_passed <= order->count; inquiry->stops_passed++) {
        int goal = inquiry->stops_passed < order->count
                       ? problem->targets[order->targets[inquiry->stops_passed]]
                       : problem->graph->start;
        const int *first_edge =
            route_tree(tour_finder_routes(finder), &state->known, goal)->first_edge;
        while (inquiry->node != goal) {
            int edge = first_edge[inquiry->node];
            if (state_is_ambiguous(problem, state, edge))
                return edge;
            inquiry->node = edge_other_end(&problem->graph->edges.items[edge], inquiry->node);
        }
    }
    return NO_EDGE;
}

static Status advance(void *finder, Voyage *voyage, int *edge, Error *error) {
    (void)error;
    const State *state = &voyage->state;
    Inquiry inquiry;
    memcpy(&inquiry, &voyage->memory, sizeof inquiry);
    if (inquiry.itinerary.planned_after != state->known.news_count + 1) {
        inquiry.itinerary.planned_after = state->known.news_count + 1;
        inquiry.tour_m = tour_find(finder, &state->known, state->node, state->remaining, 0,
                                   &inquiry.itinerary.order);
        inquiry.node = state->node;
        inquiry.stops_passed = 0;
    }
    *edge = next_ambiguous_edge(finder, state, &inquiry);
    voyage->driven_m += *edge == NO_EDGE ? inquiry.tour_m : 0;
    memcpy(&voyage->memory, &inquiry, sizeof inquiry);
    return PCCTP_OK;
}

static Status resolve(void *finder, Voyage *voyage, int edge, bool blocked, Error *error) {
    (void)error;
    const Problem *problem = tour_finder_problem(finder);
    state_learn(problem, &voyage->state, problem->stochastic_of[edge], blocked);
    return PCCTP_OK;
}

Agent privileged_agent(TourFinder *finder) {
    return (Agent){advance, resolve, finder};
}
