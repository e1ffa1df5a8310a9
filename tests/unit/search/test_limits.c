/* A search that is cut off at any point still gives a complete policy and a true bound. */
#include "base/simd.h"
#include "courses/appraise.h"
#include "graph/policy_check.h"
#include "search/first_bound.h"
#include "search/search.h"
#include "search/solver.h"
#include "support/brute_force.h"
#include "support/small_graphs.h"
#include "support/testing.h"
#include "json/graph_json.h"

static const Effort exactly = {.exact_work = INT64_MAX};

static bool after_some_polls(void *polls_left) {
    return --*(long *)polls_left < 0;
}

static double refereed_m(Planner *planner) {
    Error error;
    Expectation cost;
    long decisions;
    assert_ok(referee_judge(planner, exactly, NULL, &cost, &decisions, &error));
    require(!cost.sampled);
    return cost.mean_m;
}

static double tsp_cost_m(const Graph *graph) {
    Contestant tsp;
    contestant_open(&tsp, "tsp", graph);
    double cost_m = refereed_m(&tsp.planner);
    contestant_close(&tsp);
    return cost_m;
}

/* The referee holds it to the rules in every world. */
static double cost_in_every_world_m(const Graph *graph, Policy *policy) {
    static const PlannerKind follower = {"policy", .decide = planner_follow_policy};
    Error error;
    Problem problem;
    assert_ok(policy_check(graph, policy, &error));
    assert_ok(problem_init(&problem, graph, &error));
    Planner planner = {&follower, .problem = &problem, .policy = policy};
    assert_ok(follower_init(&planner.follower, &problem, policy, &error));
    double cost_m = refereed_m(&planner);
    follower_free(&planner.follower);
    problem_free(&problem);
    return cost_m;
}

static void a_solve_cut_off_anywhere_is_legal_and_lies_between_its_bound_and_tsp(void **state) {
    (void)state;
    Error error;
    int unfinished = 0, better_than_tsp = 0, falling_back = 0;
    for (int seed = 0; seed < property_cases(400); seed++) {
        Graph *graph = random_graph_with_causes(5000000 + seed, 10, 5, 8);
        BruteForce *brute = brute_force_create(graph);
        double optimum_m = brute_force_optimum_m(brute), tsp_m = tsp_cost_m(graph);
        bool solved = false;
        for (int step = 0; !solved; step++) {
            SolverOptions options = {.work_limit = 1e-3 * pow(1.5, step), .memory_limit_mib = 16};
            Policy *policy;
            assert_ok(solve_graph(graph, &options, (Stop){0}, &policy, &error));
            double cost_m = cost_in_every_world_m(graph, policy);
            require(costs_agree(cost_m, policy->expected_cost_m));
            require(policy->lower_bound_m <= optimum_m * (1 + 1e-10));
            require(cost_m >= optimum_m * (1 - 1e-11) && cost_m <= tsp_m * (1 + 1e-11));
            solved = policy->optimal;
            require(solved != policy->cut_short && (!solved || costs_agree(cost_m, optimum_m)));
            unfinished += !solved;
            better_than_tsp += !solved && cost_m < tsp_m * 0.999;
            falling_back += policy_falls_back(policy);
            policy_free(policy);
        }
        brute_force_free(brute);
        graph_free(graph);
    }
    require(unfinished > 600 && better_than_tsp > 10 && falling_back > 100);
}

static void each_bound_leads_a_search_by_likelihood_to_the_optimum(void **state) {
    (void)state;
    Error error;
    const BoundKind *kinds[] = {&hindsight_bound, &forgetful_bound};
    for (int seed = 0; seed < property_cases(600); seed++) {
        Graph *graph = random_graph_with_causes(6000000 + seed, 8, 4, 7);
        BruteForce *brute = brute_force_create(graph);
        double optimum_m = brute_force_optimum_m(brute), first_m;
        Problem problem;
        Places places;
        assert_ok(problem_init(&problem, graph, &error));
        assert_ok(first_bound_m(&problem, 0, &first_m, &error));
        require(first_m <= optimum_m * (1 + 1e-12));
        assert_ok(places_init(&places, &problem, &error));
        for (int i = 0; i < COUNT_OF(kinds); i++) {
            Search search;
            assert_ok(search_init(&search, &places, kinds[i], 64 << 20, &error));
            for (long polls = 1; !search_is_solved(&search); polls *= 2) {
                search_by_likelihood(&search, (Budget){.stop = {after_some_polls, &(long){polls}}},
                                     ENDLESS_TURN);
                require(search_lower_m(&search) <= optimum_m * (1 + 1e-11));
            }
            require(costs_agree(search_lower_m(&search), optimum_m));
            search_free(&search);
        }
        places_free(&places);
        problem_free(&problem);
        brute_force_free(brute);
        graph_free(graph);
    }
}

static Policy *solve_file(const char *path, SolverOptions options, Graph **graph) {
    Error error;
    Policy *policy;
    assert_ok(graph_read(path, graph, &error));
    assert_ok(solve_graph(*graph, &options, (Stop){0}, &policy, &error));
    return policy;
}

static const char hard_graph[] = "tests/data/graphs/beyond/lake-n10-k20-2.json";

static void check_cut_short(SolverOptions options) {
    Graph *graph;
    Policy *policy = solve_file(hard_graph, options, &graph);
    double cost_m = cost_in_every_world_m(graph, policy);
    require(!policy->optimal && policy->cut_short);
    require(policy->lower_bound_m > 0 && policy->lower_bound_m < cost_m);
    require(cost_m <= tsp_cost_m(graph) * (1 + 1e-12));
    assert_near(policy->expected_cost_m, cost_m, 5 * policy->standard_error_m + 1e-6);
    policy_free(policy);
    graph_free(graph);
}

static void no_limit_lets_an_unproven_policy_pass_as_optimal(void **state) {
    (void)state;
    check_cut_short((SolverOptions){.time_limit_s = 1e-9, .memory_limit_mib = 256});
    check_cut_short((SolverOptions){.work_limit = 50, .memory_limit_mib = 256});
    check_cut_short((SolverOptions){.work_limit = 5000, .memory_limit_mib = 16});
}

static void a_limit_on_work_gives_the_same_policy_at_every_simd_level(void **state) {
    (void)state;
    Policy *first = NULL;
    for (SimdLevel level = SIMD_PORTABLE, best = simd_level(); level <= best; level++) {
        setenv("PCCTP_SIMD", simd_names[level], 1);
        Graph *graph;
        Policy *policy = solve_file(
            hard_graph, (SolverOptions){.work_limit = 100, .memory_limit_mib = 256}, &graph);
        first = first ? first : policy;
        require(policy->cut_short && policy->lower_bound_m == first->lower_bound_m);
        require(policy->expected_cost_m == first->expected_cost_m &&
                policy->moves.count == first->moves.count);
        if (policy != first)
            policy_free(policy);
        graph_free(graph);
    }
    unsetenv("PCCTP_SIMD");
    policy_free(first);
}

static void a_pruned_policy_keeps_its_likeliest_legs_and_its_bound(void **state) {
    (void)state;
    Error error;
    Graph *graph;
    Policy *pruned, *whole = solve_file("tests/data/graphs/beyond/lake-n10-k20-1.json",
                                        (SolverOptions){.memory_limit_mib = 256}, &graph);
    assert_ok(policy_prune(graph, whole, 6000, &pruned, &error));
    require(whole->optimal);
    require(!pruned->optimal && policy_falls_back(pruned));
    require(pruned->legs.count > 5 && pruned->legs.count < whole->legs.count);
    require(pruned->legs.items[0].attempt == whole->legs.items[0].attempt);
    require(costs_agree(pruned->lower_bound_m, whole->expected_cost_m));
    require(costs_agree(cost_in_every_world_m(graph, pruned), pruned->expected_cost_m));
    policy_free(whole);
    policy_free(pruned);
    graph_free(graph);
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
        cmocka_unit_test(a_solve_cut_off_anywhere_is_legal_and_lies_between_its_bound_and_tsp),
        cmocka_unit_test(each_bound_leads_a_search_by_likelihood_to_the_optimum),
        cmocka_unit_test(a_limit_on_work_gives_the_same_policy_at_every_simd_level),
        cmocka_unit_test(a_pruned_policy_keeps_its_likeliest_legs_and_its_bound),
        cmocka_unit_test(no_limit_lets_an_unproven_policy_pass_as_optimal),
        cmocka_unit_test(tables_too_large_for_the_memory_only_slow_the_search),
        cmocka_unit_test(a_stop_request_is_no_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
