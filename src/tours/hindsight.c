#include "tours/hindsight.h"

#include "graph/world_model.h"

typedef struct {
    TourFinder *finder;
    Stop stop;
    double *world_costs_m;
    long tours;
    Error *error;
} Hindsight;

void worlds_assign(const Problem *problem, State state, double cost_m, double *world_costs_m) {
    if (!world_costs_m)
        return;
    EdgeSet unknown = (bit(problem->stochastic_count) - 1) & ~(state.open | state.blocked);
    EdgeSet blocked = 0;
    do {
        world_costs_m[state.blocked | blocked] = cost_m;
        blocked = (blocked - unknown) & unknown;
    } while (blocked);
}

/* The optimistic tour is the best in every world that leaves its own edges open: blocking others
 * shortens nothing, and cuts off no target. The other worlds are split by the first of its edges
 * that they block, so most edges never need splitting on. */
static Status split_worlds(Hindsight *hindsight, State state, double *expected_m) {
    const Problem *problem = tour_finder_problem(hindsight->finder);
    if (++hindsight->tours > MOST_COURSES)
        return FAIL(hindsight->error, PCCTP_OVER_LIMIT,
                    "the best route differs in more than the limit of %d groups of worlds",
                    MOST_COURSES);
    if (stop_requested(hindsight->stop))
        return FAIL(hindsight->error, PCCTP_STOPPED, "stopped");
    double tour_m = tour_length_m(hindsight->finder, state.blocked, state.node, state.remaining);
    EdgeSet needed = tour_edges(hindsight->finder, state.blocked, state.node, state.remaining);
    double p_all_open = 1;
    *expected_m = 0;
    for (needed &= ~state.open; needed;) {
        int index = set_pop(&needed);
        const StochasticEdge *edge = &problem->stochastic[index];
        Chances chances = world_chances(problem, state, index);
        double without_m;
        TRY(split_worlds(hindsight, state_after_blocking(problem, state, edge->edge), &without_m));
        *expected_m += p_all_open * chances.blocked * without_m;
        p_all_open *= chances.open;
        state.open |= bit(index);
    }
    *expected_m += p_all_open * tour_m;
    worlds_assign(problem, state, tour_m, hindsight->world_costs_m);
    return PCCTP_OK;
}

Status hindsight_cost(TourFinder *finder, State state, Stop stop, double *expected_m,
                      double *world_costs_m, Error *error) {
    Hindsight hindsight = {
        .finder = finder, .stop = stop, .world_costs_m = world_costs_m, .error = error};
    return split_worlds(&hindsight, state, expected_m);
}
