/* The policy of least expected cost. */
#include "planners/kinds.h"
#include "search/solver.h"

static Status prepare(Planner *planner, Error *error) {
    return solve_problem(planner->problem, planner_budget(planner), &planner->policy,
                         &planner->expansions, error);
}

const PlannerKind pcctp_planner = {
    .name = "pcctp", .finds_own_tours = true, .prepare = prepare, .decide = planner_follow_policy};
