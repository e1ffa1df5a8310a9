/* The privileged planner: the cost of finishing a mission for one who knows the world. */
#pragma once

#include "base/clock.h"
#include "tours/tour_finder.h"

/* Averages over the worlds that `state` leaves possible. If `world_costs_m` is not NULL, the cost
 * in each of those worlds is stored at that world's number. */
Status hindsight_cost(TourFinder *finder, State state, Stop stop, double *expected_m,
                      double *world_costs_m, Error *error);

/* Stores `cost_m` for every world that agrees with what `state` knows. */
void worlds_assign(const Problem *problem, State state, double cost_m, double *world_costs_m);
