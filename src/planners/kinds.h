#pragma once

#include "planners/planner.h"

extern const PlannerKind pcctp_planner, tsp_planner, greedy_planner, cyclic_routing_planner;
