/* Routes worked out by hand from each planner's rule. */
#include "support/small_graphs.h"
#include "support/testing.h"

static void check(const char *planner, const char *edges, const char *targets, uint64_t world,
                  const char *route) {
    Graph *graph = graph_from_text(edges, targets);
    assert_route(planner, graph, world, route);
    graph_free(graph);
}

static void greedy_takes_the_lowest_node_on_a_tie(void **state) {
    (void)state;
    check("greedy", "0-2:10 0-1:10", "2 1", 0, "0 1 0 2 0");
}

static void greedy_decides_again_after_a_failed_attempt(void **state) {
    (void)state;
    check("greedy", "0-1:10:0.5 0-2:20 2-1:15", "1 2", 1, "0 (1) 2 1 2 0");
}

static void tsp_takes_the_direction_whose_first_target_is_nearer(void **state) {
    (void)state;
    check("tsp", "0-1:30 1-2:25 2-0:10", "1 2", 0, "0 2 1 0");
    check("tsp", "0-2:10 1-2:5 1-0:10", "2 1", 0, "0 1 2 0");
}

static void a_target_is_given_up_only_when_every_way_is_blocked(void **state) {
    (void)state;
    check("tsp", "0-1:10:0.5 0-2:5 2-1:20:0.5", "1", 3, "0 (1) 2 (1) 0");
}

/* A ring whose tree is the path 0-1-2-3-4 and whose matching is 4-0, so that the tour is the ring;
 * spokes to a hub, node 5, keep everything reachable. */
#define HUB " 5-0:40 5-1:41 5-2:42 5-3:43 5-4:44"

static void cr_follows_its_tour(void **state) {
    (void)state;
    check("cr", "0-1:10 1-2:11 2-3:12 3-4:13 4-0:14" HUB, "1 2 3 4", 0, "0 1 2 3 4 0");
}

static void cr_skips_a_blocked_target_and_keeps_its_direction(void **state) {
    (void)state;
    /* Targets 2 and 4 hang off a safe ring by a short doubtful edge and a long safe one. The first
     * round misses both but reaches 5, its last; so the second goes the same way: 2, then 4. */
    check("cr", "0-1:10 1-2:1:0.5 1-3:10 3-4:1:0.5 3-5:10 5-0:9 1-2:2 3-4:2", "2 4 5", 3,
          "0 1 (2) 3 (4) 5 0 1 2 1 3 4 3 5 0");
}

static void cr_turns_round_when_it_misses_its_last_target(void **state) {
    (void)state;
    /* The tour is 0 2 7 4 6. The first round reaches only 7; the second goes backwards from there:
     * 2, then 6, then 4. Going on forwards would have taken 4 first. */
    check("cr",
          "0-1:10 1-2:1:0.5 1-7:10 7-3:10 3-4:1:0.5 3-5:10 5-6:1:0.5 5-0:14 1-2:2 3-4:2 5-6:2",
          "2 4 6 7", 7, "0 1 (2) 7 3 (4) 5 (6) 0 1 2 1 0 5 6 5 3 4 3 5 0");
}

static void cr_drops_a_target_that_is_cut_off(void **state) {
    (void)state;
    check("cr", "0-1:10 1-2:1:0.5 1-3:10 3-0:15", "2 3", 1, "0 1 (2) 3 0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(greedy_takes_the_lowest_node_on_a_tie),
        cmocka_unit_test(greedy_decides_again_after_a_failed_attempt),
        cmocka_unit_test(tsp_takes_the_direction_whose_first_target_is_nearer),
        cmocka_unit_test(a_target_is_given_up_only_when_every_way_is_blocked),
        cmocka_unit_test(cr_follows_its_tour),
        cmocka_unit_test(cr_skips_a_blocked_target_and_keeps_its_direction),
        cmocka_unit_test(cr_turns_round_when_it_misses_its_last_target),
        cmocka_unit_test(cr_drops_a_target_that_is_cut_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
