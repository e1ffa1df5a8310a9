/* Rollout (Eyerich, Keller and Helmert 2010): takes the action that would be best if `tsp` drove
 * after it. */
#include "planners/kinds.h"
#include "search/lookahead.h"

static Status tsp_cost(void *context, const State *state, double *cost_m, Error *error) {
    return unfolder_cost(context, state, cost_m, error);
}

static Status prepare(Planner *planner, Error *error) {
    Budget budget = planner_budget(planner), exact = budget_until(budget, LOOKAHEAD_EXACT_SHARE);
    exact.bytes /= 2;
    Unfolder *costs;
    TRY(unfolder_create(FALLBACK_ALONE, planner->finder, exact, &costs, error));
    Follower tsp = {planner->problem, NULL, planner->finder};
    Status status = lookahead_policy(planner->finder, (Estimator){tsp_cost, costs},
                                     follower_agent(&tsp), budget, &planner->policy, error);
    unfolder_free(costs);
    return status;
}

const PlannerKind rollout_planner = {
    .name = "rollout", .follows_tours = true, .prepare = prepare, .decide = planner_follow_policy};
