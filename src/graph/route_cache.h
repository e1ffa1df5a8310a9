/* Shortest paths over the graph without some `closed` edges. Closing only the edges known to be
 * blocked gives the optimistic ones.
 *
 * Answers are cached for the latest `closed`, so ask in depth-first order. They never depend on
 * earlier questions. */
#pragma once

#include "graph/paths.h"

typedef struct RouteCache RouteCache;

/* The problem must outlive the cache. */
Status route_cache_create(const Problem *problem, RouteCache **routes, Error *error);
void route_cache_free(RouteCache *routes);
const Problem *route_cache_problem(const RouteCache *routes);

/* The paths from every node to one. Valid until the next question about that node. */
const PathTree *route_tree(RouteCache *routes, EdgeSet closed, int to);

/* Infinite, and NO_EDGE, where there is no path. */
double route_distance_m(RouteCache *routes, EdgeSet closed, int from, int to);
int route_next_edge(RouteCache *routes, EdgeSet closed, int from, int to);

/* The nearest of the targets, the lowest on a tie; the start if there are none. */
int route_nearest(RouteCache *routes, EdgeSet closed, int from, TargetSet targets);
