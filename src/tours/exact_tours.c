/* Shortest tours, from one Held-Karp table that serves until the distances change. */
#include "base/pages.h"
#include "tours/held_karp.h"
#include "tours/tour_method.h"

static const double tour_tie = 1e-9;

typedef struct {
    const Problem *problem;
    RouteCache *routes;
    SimdLevel simd;
    double *table; /* for the subsets of `covered` */
    uint32_t covered;
    double between_m[HELD_KARP_MOST_STOPS][HELD_KARP_MOST_STOPS + 1]; /* by target; last, home */
} ExactTours;

/* The distances from every node to each target in question, and to home. */
typedef struct {
    uint32_t targets;
    const double *to_m[HELD_KARP_MOST_STOPS + 1];
} StopDistances;

enum { HOME = HELD_KARP_MOST_STOPS };

static void release(void *own) {
    free(((ExactTours *)own)->table);
    free(own);
}

static void *create(const Problem *problem, RouteCache *routes) {
    ExactTours *tours = NEW(ExactTours, 1);
    if (!tours)
        return NULL;
    *tours = (ExactTours){problem, routes, simd_level(), .covered = 0};
    tours->table = pages_allocate(sizeof(double) * held_karp_cells(problem->target_count));
    if (tours->table)
        return tours;
    release(tours);
    return NULL;
}

/* The table still serves if it covers the stops, and no distance among them has changed. */
static bool table_serves(const ExactTours *tours, const StopDistances *stops) {
    bool same = !(stops->targets & ~tours->covered);
    for (uint32_t rows = stops->targets; same && rows;) {
        int from = set_pop(&rows), node = tours->problem->targets[from];
        for (uint32_t columns = stops->targets | bit(HOME); columns;) {
            int to = set_pop(&columns);
            same &= tours->between_m[from][to] == stops->to_m[to][node];
        }
    }
    return same;
}

static void fill_table(ExactTours *tours, const StopDistances *stops) {
    DoubleDistances between;
    int count = 0;
    for (uint32_t rows = stops->targets; rows; count++) {
        int from = set_pop(&rows), node = tours->problem->targets[from], column = 0;
        for (uint32_t columns = stops->targets | bit(HOME); columns;) {
            int to = set_pop(&columns);
            between[count][column++] = tours->between_m[from][to] = stops->to_m[to][node];
        }
    }
    tours->covered = stops->targets;
    held_karp_double(tours->simd, count, between, tours->table);
    problem_spend(tours->problem, held_karp_work(count));
}

static void cover(ExactTours *tours, TourQuestion question, StopDistances *stops) {
    const Problem *problem = tours->problem;
    stops->targets = (uint32_t)question.targets.words[0];
    stops->to_m[HOME] =
        route_tree(tours->routes, question.known, problem->graph->start)->distance_m;
    for (uint32_t left = stops->targets; left;) {
        int stop = set_pop(&left);
        stops->to_m[stop] =
            route_tree(tours->routes, question.known, problem->targets[stop])->distance_m;
    }
    int count = set_size(stops->targets);
    problem_spend(problem, 30 + count * count);
    if (!table_serves(tours, stops))
        fill_table(tours, stops);
}

/* Fills walk_m[t] with the shortest walk that goes to target t first; returns the least. */
static double walks_by_first_target(const ExactTours *tours, const StopDistances *stops, int from,
                                    double walk_m[HELD_KARP_MOST_STOPS]) {
    if (!stops->targets)
        return stops->to_m[HOME][from];
    int stop_count = set_size(tours->covered);
    uint32_t subset = set_ranks(stops->targets, tours->covered);
    double least_m = INFINITY;
    for (uint32_t columns = subset, left = stops->targets; left;) {
        int target = set_pop(&left), column = set_pop(&columns);
        walk_m[target] = stops->to_m[target][from] +
                         tours->table[held_karp_cell(stop_count, column, subset ^ bit(column))];
        least_m = walk_m[target] < least_m ? walk_m[target] : least_m;
    }
    return least_m;
}

/* Of the first targets within `tie` of the best, the nearest and then the lowest; or NO_TARGET. */
static int first_target(const ExactTours *tours, const StopDistances *stops, int from, double tie) {
    double walk_m[HELD_KARP_MOST_STOPS] = {0}, nearest_m = INFINITY;
    double longest_m = walks_by_first_target(tours, stops, from, walk_m) * (1 + tie);
    int nearest = NO_TARGET;
    for (uint32_t left = stops->targets; left;) {
        int target = set_pop(&left);
        if (walk_m[target] <= longest_m && stops->to_m[target][from] < nearest_m) {
            nearest_m = stops->to_m[target][from];
            nearest = target;
        }
    }
    return nearest;
}

static double length_m(void *own, TourQuestion question) {
    StopDistances stops;
    double walk_m[HELD_KARP_MOST_STOPS];
    cover(own, question, &stops);
    return walks_by_first_target(own, &stops, question.from, walk_m);
}

static int goal(void *own, TourQuestion question) {
    ExactTours *tours = own;
    StopDistances stops;
    cover(tours, question, &stops);
    int target = first_target(tours, &stops, question.from, tour_tie);
    return target == NO_TARGET ? tours->problem->graph->start : tours->problem->targets[target];
}

static double find(void *own, TourQuestion question, int kicks, TargetOrder *order) {
    (void)kicks;
    ExactTours *tours = own;
    StopDistances stops;
    double walk_m[HELD_KARP_MOST_STOPS];
    cover(tours, question, &stops);
    double shortest_m = walks_by_first_target(tours, &stops, question.from, walk_m);
    order->count = 0;
    for (int from = question.from, target;
         (target = first_target(tours, &stops, from, 0)) != NO_TARGET;) {
        order->targets[order->count++] = (uint8_t)target;
        stops.targets ^= bit(target);
        from = tours->problem->targets[target];
    }
    problem_spend(tours->problem, 3 * order->count * order->count);
    return shortest_m;
}

const TourMethod exact_tours = {create, release, find, length_m, goal};
