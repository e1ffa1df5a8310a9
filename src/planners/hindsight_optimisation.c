/* Hindsight optimisation (Eyerich, Keller and Helmert 2010): takes the action that would be best if
 * the world were revealed after it. The average over worlds is exact, not sampled. */
#include "planners/kinds.h"
#include "search/lookahead.h"
#include "tours/hindsight.h"

static Status privileged_cost(void *context, State state, double *cost_m, Error *error) {
    const Planner *planner = context;
    return hindsight_cost(planner->finder, state, planner->stop, cost_m, NULL, error);
}

static Status prepare(Planner *planner, Error *error) {
    return lookahead_policy(planner->problem, (Estimator){privileged_cost, planner}, planner->stop,
                            &planner->policy, error);
}

const PlannerKind hindsight_optimisation_planner = {
    .name = "hop", .prepare = prepare, .decide = planner_follow_policy};
