/* Heuristic tours and their lower bound, against exact tours. */
#include "support/small_graphs.h"
#include "support/testing.h"
#include "tours/one_tree.h"

static double length_of_order_m(TourFinder *finder, const State *first, const TargetOrder *order) {
    const Problem *problem = tour_finder_problem(finder);
    TargetSet left = first->remaining;
    double length_m = 0;
    for (int i = 0, node = first->node; i <= order->count; i++) {
        int next = i < order->count ? problem->targets[order->targets[i]] : problem->graph->start;
        length_m += route_distance_m(tour_finder_routes(finder), &first->known, node, next);
        node = next;
    }
    for (int i = 0; i < order->count; i++) {
        require(targets_has(left, order->targets[i]));
        bits_remove(left.words, order->targets[i]);
    }
    require(!targets_any(left));
    return length_m;
}

static double one_tree_m(TourFinder *finder, const State *first) {
    const Problem *problem = tour_finder_problem(finder);
    int nodes[MOST_TARGETS + 1] = {first->node}, count = 1;
    FOR_EACH_TARGET (target, first->remaining)
        nodes[count++] = problem->targets[target];
    double distance_m[16 * 16];
    for (int a = 0; a < count; a++)
        for (int b = 0; b <= a; b++)
            distance_m[a * count + b] = distance_m[b * count + a] =
                route_distance_m(tour_finder_routes(finder), &first->known, nodes[a], nodes[b]);
    return one_tree_bound_m(distance_m, count, 300);
}

static void tours_and_bounds_close_in_on_the_shortest(void **state) {
    (void)state;
    Error error;
    int cases = property_cases(200), shortest = 0, tight = 0;
    for (int seed = 0; seed < cases; seed++) {
        Graph *graph =
            seed % 2 ? open_water_graph(seed, seed / 2 % 15, 0) : random_graph(seed, 30, 14, 5);
        Problem problem;
        TourFinder *exact, *heuristic;
        State first;
        assert_ok(problem_init(&problem, graph, &error));
        assert_ok(tour_finder_create(&problem, (TourStyle){.exact = true}, &exact, &error));
        assert_ok(tour_finder_create(&problem, (TourStyle){.exact = false}, &heuristic, &error));
        problem_first_state(&problem, &first);
        TargetOrder order = {0};
        double best_m = tour_length_m(exact, &first.known, first.node, first.remaining);
        double found_m = tour_find(heuristic, &first.known, first.node, first.remaining, 0, &order);
        double bound_m = one_tree_m(exact, &first);
        require(costs_agree(found_m, length_of_order_m(exact, &first, &order)));
        require(bound_m <= best_m && best_m <= found_m * (1 + 1e-12));
        shortest += costs_agree(found_m, best_m);
        tight += bound_m >= 0.97 * best_m;
        tour_finder_free(exact);
        tour_finder_free(heuristic);
        problem_free(&problem);
        graph_free(graph);
    }
    require(shortest >= 0.98 * cases && tight >= 0.9 * cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tours_and_bounds_close_in_on_the_shortest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
