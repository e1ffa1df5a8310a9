/* Shortest walks through targets to the start, over the distances of a route cache.
 *
 * Answers are cached for the latest `closed`, and never depend on earlier questions. */
#pragma once

#include "graph/route_cache.h"

typedef struct TourFinder TourFinder;

/* The finder has a route cache of its own. The problem must outlive it. */
Status tour_finder_create(const Problem *problem, TourFinder **finder, Error *error);
void tour_finder_free(TourFinder *finder);
RouteCache *tour_finder_routes(const TourFinder *finder);
const Problem *tour_finder_problem(const TourFinder *finder);

/* The shortest walk through all the targets to the start, and the node to make for on it: among
 * first targets within a relative 1e-9 of the best, the nearest and then the lowest. */
double tour_length_m(TourFinder *finder, EdgeSet closed, int from, TargetSet targets);
int tour_goal(TourFinder *finder, EdgeSet closed, int from, TargetSet targets);

/* The stochastic edges on a walk of length tour_length_m, which must be finite. */
EdgeSet tour_edges(TourFinder *finder, EdgeSet closed, int from, TargetSet targets);
