/* A search that is cut off at any point still gives a complete policy and a true bound. */
#include "search/extract.h"
#include "search/solver.h"
#include "search/unfold.h"
#include "support/small_graphs.h"
#include "support/testing.h"
#include "json/graph_json.h"

static bool after_some_polls(void *polls_left) {
    return --*(long *)polls_left < 0;
}

static double tsp_cost_m(TourFinder *finder) {
    Error error;
    Policy *policy;
    assert_ok(
        unfold_policy(tour_finder_problem(finder), tsp_rule(finder), (Stop){0}, &policy, &error));
    double cost_m = policy->expected_cost_m;
    policy_free(policy);
    return cost_m;
}

static void a_search_cut_off_anywhere_lies_between_its_bound_and_tsp(void **state) {
    (void)state;
    Error error;
    int unfinished = 0, better_than_tsp = 0;
    for (int seed = 0; seed < property_cases(150); seed++) {
        Graph *graph = random_graph(5000000 + seed, 10, 6, 9);
        Contestant exact;
        contestant_open(&exact, "pcctp", graph);
        double optimum_m = exact.planner.policy->expected_cost_m,
               tsp_m = tsp_cost_m(exact.planner.finder);
        Budget ample = {.deadline_s = INFINITY, .bytes = 16 << 20};
        bool solved = false;
        for (long polls = 0; !solved; polls = 2 * polls + 1) {
            long polls_left = polls;
            Budget cut = {INFINITY, ample.bytes, {after_some_polls, &polls_left}};
            Search search;
            Policy *policy;
            assert_ok(search_init(&search, exact.planner.problem, cut, &error));
            search_run(&search);
            assert_ok(extract_policy(&search, exact.planner.finder, ample, &policy, &error));
            require(search.vertices.items[0].lower_m <= optimum_m * (1 + 1e-11));
            require(policy->expected_cost_m >= optimum_m * (1 - 1e-11));
            require(policy->expected_cost_m <= tsp_m * (1 + 1e-11));
            solved = search.vertices.items[0].solved;
            unfinished += !solved;
            better_than_tsp += !solved && policy->expected_cost_m < tsp_m * 0.999;
            policy_free(policy);
            search_free(&search);
        }
        contestant_close(&exact);
        graph_free(graph);
    }
    require(unfinished > 300 && better_than_tsp > 10);
}

static void check_cut_short(const char *path, SolverOptions options) {
    Error error;
    Graph *graph;
    TourFinder *finder;
    Policy *policy;
    assert_ok(graph_read(path, &graph, &error));
    Problem problem;
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(tour_finder_create(&problem, &finder, &error));
    assert_ok(solve_graph(graph, &options, (Stop){0}, &policy, &error));
    require(!policy->optimal && policy->cut_short);
    require(policy->lower_bound_m > 0 && policy->lower_bound_m < policy->expected_cost_m);
    require(policy->expected_cost_m <= tsp_cost_m(finder));
    policy_free(policy);
    tour_finder_free(finder);
    problem_free(&problem);
    graph_free(graph);
}

static void neither_limit_lets_an_unproven_policy_pass_as_optimal(void **state) {
    (void)state;
    const char *hard = "tests/data/graphs/beyond/lake-n10-k20-2.json";
    check_cut_short(hard, (SolverOptions){.time_limit_s = 1e-9, .memory_limit_mib = 256});
    check_cut_short(hard, (SolverOptions){.memory_limit_mib = 16});
}

static void tables_too_large_for_the_memory_only_slow_the_search(void **state) {
    (void)state;
    Error error;
    Graph *graph;
    Policy *policy;
    assert_ok(graph_read("tests/data/graphs/beyond/lake-n16-k12-2.json", &graph, &error));
    Contestant ample;
    contestant_open(&ample, "pcctp", graph);
    assert_ok(
        solve_graph(graph, &(SolverOptions){.memory_limit_mib = 16}, (Stop){0}, &policy, &error));
    require(policy->optimal);
    assert_near(policy->expected_cost_m, ample.planner.policy->expected_cost_m, 1e-7);
    contestant_close(&ample);
    policy_free(policy);
    graph_free(graph);
}

static void a_stop_request_is_no_answer(void **state) {
    (void)state;
    Error error;
    Policy *policy;
    Graph *graph = graph_from_text("0-1:10:0.5 0-1:30", "1");
    long polls_left = 0;
    assert_fails(solve_graph(graph, &(SolverOptions){.memory_limit_mib = 64},
                             (Stop){after_some_polls, &polls_left}, &policy, &error),
                 PCCTP_STOPPED, "stopped");
    require(!policy);
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_cut_off_anywhere_lies_between_its_bound_and_tsp),
        cmocka_unit_test(neither_limit_lets_an_unproven_policy_pass_as_optimal),
        cmocka_unit_test(tables_too_large_for_the_memory_only_slow_the_search),
        cmocka_unit_test(a_stop_request_is_no_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
