/* Rollout (Eyerich, Keller and Helmert 2010): takes the action that would be best if `tsp` drove
 * after it. The average over worlds is exact, not sampled. */
#include "planners/kinds.h"
#include "search/lookahead.h"

static Status tsp_cost(void *context, State state, double *cost_m, Error *error) {
    return unfolder_cost(context, state, cost_m, error);
}

static Status prepare(Planner *planner, Error *error) {
    Unfolder *tsp;
    TRY(unfolder_create(planner->problem, tsp_rule(planner->finder), planner->stop, &tsp, error));
    Status status = lookahead_policy(planner->problem, (Estimator){tsp_cost, tsp}, planner->stop,
                                     &planner->policy, error);
    unfolder_free(tsp);
    return status;
}

const PlannerKind rollout_planner = {
    .name = "rollout", .prepare = prepare, .decide = planner_follow_policy};
