/* Short walks through targets to the start, over the distances of a route cache.
 *
 * Answers are cached for the latest knowledge, and never depend on earlier questions. No question
 * allocates memory, or can fail. */
#pragma once

#include "graph/route_cache.h"

typedef struct {
    double caution; /* as in route_cache.h */
    bool exact;     /* by Held-Karp; else by local search, which proves nothing */
} TourStyle;

/* Targets, in the order of visiting. */
typedef struct {
    uint8_t count, targets[MOST_TARGETS];
} TargetOrder;

typedef struct TourFinder TourFinder;

/* Optimistic tours, exact if there are few enough targets and their table fits the memory. */
TourStyle tour_style_optimistic(const Problem *problem, size_t memory_bytes);

/* The memory that a finder's tables can come to, and the work of filling them once. */
size_t tour_style_bytes(const Problem *problem, TourStyle style);
Work tour_style_work(const Problem *problem, TourStyle style);

/* The finder has a route cache of its own. The problem must outlive it. */
Status tour_finder_create(const Problem *problem, TourStyle style, TourFinder **finder,
                          Error *error);
void tour_finder_free(TourFinder *finder);
RouteCache *tour_finder_routes(const TourFinder *finder);
const Problem *tour_finder_problem(const TourFinder *finder);
TourStyle tour_finder_style(const TourFinder *finder);

/* The tour of every target that may be reachable, before anything is known. Local search makes all
 * its other tours from this one, so it takes trouble over it, unless one is set. */
const TargetOrder *tour_first_order(TourFinder *finder);
void tour_set_first_order(TourFinder *finder, const TargetOrder *order);

/* Puts the targets in order, and returns the walk's length. `order` comes empty, or as an earlier
 * answer to begin from. All the targets must be reachable. `kicks` adds to local search's effort.
 */
double tour_find(TourFinder *finder, const Knowledge *known, int from, TargetSet targets, int kicks,
                 TargetOrder *order);

/* The node of the first target in the order that remains, or else the start. */
int tour_order_goal(const Problem *problem, const TargetOrder *order, TargetSet remaining);

bool tour_exists(TourFinder *finder, const Knowledge *known, int from, TargetSet targets);

/* The length of the walk, infinite if there is none; and the node to make for on it. Of exact
 * tours' first targets within a relative 1e-9 of the best, that is the nearest and then the lowest.
 */
double tour_length_m(TourFinder *finder, const Knowledge *known, int from, TargetSet targets);
int tour_goal(TourFinder *finder, const Knowledge *known, int from, TargetSet targets);

/* What a boat that follows tours remembers. It starts as zeros. */
typedef struct {
    TargetOrder order;
    int planned_after; /* one more than the knowledge's news_count when it was made */
} Itinerary;

/* The next edge for a boat that follows the tour, and plans again when it has news of its edges.
 * With an optimistic finder this is the `tsp` planner. Such a boat ends every mission. */
int tour_next_edge(TourFinder *finder, const State *state, Itinerary *itinerary);
