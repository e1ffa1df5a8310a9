/* Shortest paths over the edges that are not known to be blocked.
 *
 * Answers are cached for the latest knowledge, so ask in depth-first order. They never depend on
 * earlier questions. */
#pragma once

#include "graph/paths.h"

/* An ambiguous edge counts as its length, plus `caution` times the length of the failed attempts
 * that go with each successful one. Under causes that follows the belief, on graphs of up to 256
 * stochastic edges. These are the two extremes. */
#define ROUTES_OPTIMISTIC 0.0
#define ROUTES_KNOWN_OPEN INFINITY

typedef struct RouteCache RouteCache;

/* The problem must outlive the cache. No question allocates memory, or can fail. */
Status route_cache_create(const Problem *problem, double caution, RouteCache **routes,
                          Error *error);
void route_cache_free(RouteCache *routes);

/* The paths from every node to one. Valid until the next question about that node. */
const PathTree *route_tree(RouteCache *routes, const Knowledge *known, int to);

/* Infinite, and NO_EDGE, where there is no path. */
double route_distance_m(RouteCache *routes, const Knowledge *known, int from, int to);
int route_next_edge(RouteCache *routes, const Knowledge *known, int from, int to);

/* The nearest of the targets, the lowest on a tie; the start if there are none. */
int route_nearest(RouteCache *routes, const Knowledge *known, int from, TargetSet targets);
