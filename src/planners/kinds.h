#pragma once

#include "planners/planner.h"

extern const PlannerKind pcctp_planner, tsp_planner, greedy_planner, cyclic_routing_planner,
    aostar_planner, hindsight_optimisation_planner, rollout_planner, outside_planner,
    hosted_planner;
