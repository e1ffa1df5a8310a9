#include "tours/tour_finder.h"

#include <assert.h>

#include "tours/held_karp.h"
#include "tours/tour_method.h"

/* Local search's effort. Stored policies replay it, so the second is part of their format. */
enum { FIRST_KICKS_PER_TARGET = 60, TARGETS_PER_LATER_KICK = 4 };

_Static_assert((int)MOST_TARGETS_FOR_EXACT_TOURS == (int)HELD_KARP_MOST_STOPS, "one table a tour");

struct TourFinder {
    const Problem *problem;
    TourStyle style;
    RouteCache *routes;
    const TourMethod *method;
    void *own;
    bool has_first_order;
    TargetOrder first_order;
};

size_t tour_style_bytes(const Problem *problem, TourStyle style) {
    size_t stops = (size_t)problem->target_count + 2;
    return sizeof(double) * (style.exact ? held_karp_cells(problem->target_count) : stops * stops);
}

Work tour_style_work(const Problem *problem, TourStyle style) {
    int count = problem->target_count;
    return style.exact ? held_karp_work(count) : 3 * count * count + 800 * count;
}

TourStyle tour_style_optimistic(const Problem *problem, size_t memory_bytes) {
    TourStyle style = {ROUTES_OPTIMISTIC, problem->target_count <= MOST_TARGETS_FOR_EXACT_TOURS};
    style.exact = style.exact && tour_style_bytes(problem, style) <= memory_bytes;
    return style;
}

static Status init(TourFinder *finder, const Problem *problem, TourStyle style, Error *error) {
    assert(!style.exact || problem->target_count <= MOST_TARGETS_FOR_EXACT_TOURS);
    *finder =
        (TourFinder){problem, style, .method = style.exact ? &exact_tours : &local_search_tours};
    TRY(route_cache_create(problem, style.caution, &finder->routes, error));
    finder->own = finder->method->create(problem, finder->routes);
    return finder->own ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status tour_finder_create(const Problem *problem, TourStyle style, TourFinder **finder,
                          Error *error) {
    *finder = NEW(TourFinder, 1);
    Status status = *finder ? init(*finder, problem, style, error) : FAIL_NO_MEMORY(error);
    if (status != PCCTP_OK) {
        tour_finder_free(*finder);
        *finder = NULL;
    }
    return status;
}

void tour_finder_free(TourFinder *finder) {
    if (!finder)
        return;
    if (finder->own)
        finder->method->release(finder->own);
    route_cache_free(finder->routes);
    free(finder);
}

RouteCache *tour_finder_routes(const TourFinder *finder) {
    return finder->routes;
}

const Problem *tour_finder_problem(const TourFinder *finder) {
    return finder->problem;
}

TourStyle tour_finder_style(const TourFinder *finder) {
    return finder->style;
}

const TargetOrder *tour_first_order(TourFinder *finder) {
    if (!finder->has_first_order) {
        State first;
        problem_first_state(finder->problem, &first);
        finder->method->find(finder->own, (TourQuestion){&first.known, first.node, first.remaining},
                             FIRST_KICKS_PER_TARGET * finder->problem->target_count,
                             &finder->first_order);
        finder->has_first_order = true;
    }
    return &finder->first_order;
}

void tour_set_first_order(TourFinder *finder, const TargetOrder *order) {
    finder->first_order = *order;
    finder->has_first_order = true;
}

double tour_find(TourFinder *finder, const Knowledge *known, int from, TargetSet targets, int kicks,
                 TargetOrder *order) {
    if (!finder->style.exact && order->count == 0)
        *order = *tour_first_order(finder);
    return finder->method->find(finder->own, (TourQuestion){known, from, targets},
                                kicks + targets_count(targets) / TARGETS_PER_LATER_KICK, order);
}

bool tour_exists(TourFinder *finder, const Knowledge *known, int from, TargetSet targets) {
    const Problem *problem = finder->problem;
    const double *home_m = route_tree(finder->routes, known, problem->graph->start)->distance_m;
    bool joined = isfinite(home_m[from]);
    FOR_EACH_TARGET (target, targets)
        joined &= isfinite(home_m[problem->targets[target]]) != 0;
    return joined;
}

double tour_length_m(TourFinder *finder, const Knowledge *known, int from, TargetSet targets) {
    if (finder->method->length_m)
        return finder->method->length_m(finder->own, (TourQuestion){known, from, targets});
    if (!tour_exists(finder, known, from, targets))
        return INFINITY;
    return tour_find(finder, known, from, targets, 0, &(TargetOrder){0});
}

int tour_order_goal(const Problem *problem, const TargetOrder *order, TargetSet remaining) {
    for (int i = 0; i < order->count; i++)
        if (targets_has(remaining, order->targets[i]))
            return problem->targets[order->targets[i]];
    return problem->graph->start;
}

int tour_goal(TourFinder *finder, const Knowledge *known, int from, TargetSet targets) {
    if (finder->method->goal)
        return finder->method->goal(finder->own, (TourQuestion){known, from, targets});
    if (!tour_exists(finder, known, from, targets))
        return route_nearest(finder->routes, known, from, targets);
    TargetOrder order = {0};
    tour_find(finder, known, from, targets, 0, &order);
    return tour_order_goal(finder->problem, &order, targets);
}

/* Local search could change its mind at every node, and for ever; so the boat keeps to its order
 * until it has news. */
int tour_next_edge(TourFinder *finder, const State *state, Itinerary *itinerary) {
    const Knowledge *known = &state->known;
    if (finder->style.exact)
        return route_next_edge(finder->routes, known, state->node,
                               tour_goal(finder, known, state->node, state->remaining));
    if (itinerary->planned_after != known->news_count + 1) {
        tour_find(finder, known, state->node, state->remaining, 0, &itinerary->order);
        itinerary->planned_after = known->news_count + 1;
    }
    return route_next_edge(finder->routes, known, state->node,
                           tour_order_goal(finder->problem, &itinerary->order, state->remaining));
}
