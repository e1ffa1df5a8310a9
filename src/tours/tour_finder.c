#include "tours/tour_finder.h"

#include "base/pages.h"
#include "tours/held_karp.h"

static const double tour_tie = 1e-9;

struct TourFinder {
    const Problem *problem;
    RouteCache *routes;
    SimdLevel simd;
    double *table; /* Held-Karp, for the subsets of `covered` without `closed` */
    TargetSet covered;
    EdgeSet closed;
};

Status tour_finder_create(const Problem *problem, TourFinder **finder, Error *error) {
    *finder = NEW(TourFinder, 1);
    if (!*finder)
        return FAIL_NO_MEMORY(error);
    **finder = (TourFinder){.problem = problem, .simd = simd_level()};
    (*finder)->table = pages_allocate(sizeof(double) * held_karp_cells(problem->target_count));
    Status status = (*finder)->table ? route_cache_create(problem, &(*finder)->routes, error)
                                     : FAIL_NO_MEMORY(error);
    if (status != PCCTP_OK) {
        tour_finder_free(*finder);
        *finder = NULL;
    }
    return status;
}

void tour_finder_free(TourFinder *finder) {
    if (!finder)
        return;
    route_cache_free(finder->routes);
    free(finder->table);
    free(finder);
}

RouteCache *tour_finder_routes(const TourFinder *finder) {
    return finder->routes;
}

const Problem *tour_finder_problem(const TourFinder *finder) {
    return finder->problem;
}

static void cover(TourFinder *finder, EdgeSet closed, TargetSet targets) {
    if (closed == finder->closed && !(targets & ~finder->covered))
        return;
    finder->closed = closed;
    finder->covered = targets;
    const Problem *problem = finder->problem;
    int stops[MOST_TARGETS + 1], count = 0;
    while (targets)
        stops[count++] = problem->targets[set_pop(&targets)];
    stops[count] = problem->graph->start;
    DoubleDistances between;
    for (int to = 0; to <= count; to++) {
        const double *distance_m = route_tree(finder->routes, closed, stops[to])->distance_m;
        for (int from = 0; from < count; from++)
            between[from][to] = distance_m[stops[from]];
    }
    held_karp_double(finder->simd, count, between, finder->table);
}

/* Fills walk_m[t] with the shortest walk that goes to target t first; returns the least. */
static double walks_by_first_target(TourFinder *finder, EdgeSet closed, int from, TargetSet targets,
                                    double walk_m[MOST_TARGETS]) {
    if (!targets)
        return route_distance_m(finder->routes, closed, from, finder->problem->graph->start);
    cover(finder, closed, targets);
    int stop_count = set_size(finder->covered);
    uint32_t subset = set_ranks(targets, finder->covered);
    double least_m = INFINITY;
    for (uint32_t columns = subset; targets;) {
        int target = set_pop(&targets), column = set_pop(&columns);
        walk_m[target] =
            route_distance_m(finder->routes, closed, from, finder->problem->targets[target]) +
            finder->table[held_karp_cell(stop_count, column, subset ^ bit(column))];
        least_m = walk_m[target] < least_m ? walk_m[target] : least_m;
    }
    return least_m;
}

double tour_length_m(TourFinder *finder, EdgeSet closed, int from, TargetSet targets) {
    double walk_m[MOST_TARGETS];
    return walks_by_first_target(finder, closed, from, targets, walk_m);
}

static int goal_within(TourFinder *finder, EdgeSet closed, int from, TargetSet targets,
                       double tie) {
    double walk_m[MOST_TARGETS] = {0};
    double longest_m = walks_by_first_target(finder, closed, from, targets, walk_m) * (1 + tie);
    TargetSet firsts = 0;
    while (targets) {
        int target = set_pop(&targets);
        firsts |= walk_m[target] <= longest_m ? bit(target) : 0;
    }
    return route_nearest(finder->routes, closed, from, firsts);
}

int tour_goal(TourFinder *finder, EdgeSet closed, int from, TargetSet targets) {
    return goal_within(finder, closed, from, targets, tour_tie);
}

EdgeSet tour_edges(TourFinder *finder, EdgeSet closed, int from, TargetSet targets) {
    const Problem *problem = finder->problem;
    EdgeSet used = 0;
    while (targets || from != problem->graph->start) {
        int goal = goal_within(finder, closed, from, targets, 0);
        const int *first_edge = route_tree(finder->routes, closed, goal)->first_edge;
        while (from != goal) {
            used |= problem->edge_bit[first_edge[from]];
            from = edge_other_end(&problem->graph->edges.items[first_edge[from]], from);
        }
        targets &= ~problem->target_at[goal];
    }
    return used;
}
