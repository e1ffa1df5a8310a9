/* Hindsight optimisation (Eyerich, Keller and Helmert 2010): takes the action that would be best if
 * the world were revealed after it. */
#include "courses/privileged.h"
#include "graph/world_model.h"
#include "planners/kinds.h"
#include "search/lookahead.h"

typedef struct {
    TourFinder *finder;
    Budget budget;
} Hindsight;

static double tour_with_edges(TourFinder *finder, const State *state, EdgeSet *edges) {
    const Problem *problem = tour_finder_problem(finder);
    TargetOrder order = {0};
    double tour_m = tour_find(finder, &state->known, state->node, state->remaining, 0, &order);
    for (int stop = 0, node = state->node; stop <= order.count; stop++) {
        int goal =
            stop < order.count ? problem->targets[order.targets[stop]] : problem->graph->start;
        const int *first_edge =
            route_tree(tour_finder_routes(finder), &state->known, goal)->first_edge;
        for (; node != goal;
             node = edge_other_end(&problem->graph->edges.items[first_edge[node]], node))
            if (state_is_ambiguous(problem, state, first_edge[node]))
                bits_add(edges->words, problem->stochastic_of[first_edge[node]]);
    }
    return tour_m;
}

/* The worlds are split as in privileged.c, but by rising edge. Actions often tie but for rounding,
 * so the order of this sum is part of the planner's definition. */
static Status privileged_cost(void *context, const State *from, double *cost_m, Error *error) {
    Hindsight *hindsight = context;
    const Problem *problem = tour_finder_problem(hindsight->finder);
    if (budget_is_over(&hindsight->budget))
        return FAIL(error, PCCTP_OVER_LIMIT, "too many worlds to average over");
    EdgeSet needed = {0};
    double tour_m = tour_with_edges(hindsight->finder, from, &needed), p_all_open = 1;
    State state, without;
    state_copy(problem, &state, from);
    *cost_m = 0;
    FOR_EACH_EDGE (index, problem, &needed) {
        Chances chances = world_chances(problem, &state.known, index);
        double without_m;
        state_copy(problem, &without, &state);
        state_learn(problem, &without, index, true);
        TRY(privileged_cost(hindsight, &without, &without_m, error));
        *cost_m += p_all_open * chances.blocked * without_m;
        p_all_open *= chances.open;
        state_learn(problem, &state, index, false);
        /* Through a cause, an open edge can show that others are blocked. */
        if (state.known.news_count != from->known.news_count) {
            TRY(privileged_cost(hindsight, &state, &tour_m, error));
            break;
        }
    }
    *cost_m += p_all_open * tour_m;
    return PCCTP_OK;
}

static Status prepare(Planner *planner, Error *error) {
    Budget budget = planner_budget(planner);
    Hindsight hindsight = {planner->finder, budget_until(budget, LOOKAHEAD_EXACT_SHARE)};
    return lookahead_policy(planner->finder, (Estimator){privileged_cost, &hindsight},
                            privileged_agent(planner->finder), budget, &planner->policy, error);
}

const PlannerKind hindsight_optimisation_planner = {
    .name = "hop", .follows_tours = true, .prepare = prepare, .decide = planner_follow_policy};
