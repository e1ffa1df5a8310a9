#include "graph/hindsight.h"

typedef struct {
    Chart *chart;
    Stop stop;
    double *world_costs_m;
    long tours;
    Error *error;
} Survey;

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
static Status survey_worlds(Survey *survey, State state, double *expected_m) {
    const Problem *problem = chart_problem(survey->chart);
    if (++survey->tours > MOST_COURSES)
        return FAIL(survey->error, PCCTP_OVER_LIMIT,
                    "the best route differs in more than the limit of %d groups of worlds",
                    MOST_COURSES);
    if (stop_requested(survey->stop))
        return FAIL(survey->error, PCCTP_STOPPED, "stopped");
    double tour_m = chart_tour_m(survey->chart, state.blocked, state.node, state.remaining);
    EdgeSet needed = chart_tour_edges(survey->chart, state.blocked, state.node, state.remaining);
    double p_all_open = 1;
    *expected_m = 0;
    for (needed &= ~state.open; needed;) {
        int index = set_pop(&needed);
        const StochasticEdge *edge = &problem->stochastic[index];
        double without_m;
        TRY(survey_worlds(survey, state_after_blocking(problem, state, edge->edge), &without_m));
        *expected_m += p_all_open * edge->p_blocked * without_m;
        p_all_open *= 1 - edge->p_blocked;
        state.open |= bit(index);
    }
    *expected_m += p_all_open * tour_m;
    worlds_assign(problem, state, tour_m, survey->world_costs_m);
    return PCCTP_OK;
}

Status hindsight_cost(Chart *chart, State state, Stop stop, double *expected_m,
                      double *world_costs_m, Error *error) {
    Survey survey = {.chart = chart, .stop = stop, .world_costs_m = world_costs_m, .error = error};
    return survey_worlds(&survey, state, expected_m);
}
