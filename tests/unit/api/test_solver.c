/* Building graphs, solving them and following policies, through the public header. */
#include <pcctp/pcctp.h>

#include "graph/world_model.h"
#include "support/small_graphs.h"
#include "support/testing.h"

static Graph *rebuild(const Graph *graph) {
    Error error;
    Graph *built;
    assert_ok(pcctp_graph_create(graph->nodes.count, graph->start, &built, &error));
    for (int i = 0; i < graph->targets.count; i++)
        assert_ok(pcctp_graph_add_target(built, graph->targets.items[i], &error));
    for (int i = 0; i < graph->causes.count; i++) {
        Cause cause = graph->causes.items[i];
        assert_ok(
            pcctp_graph_add_cause(built, cause.name, cause.weights, cause.state_count, &error));
    }
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.items[i];
        assert_ok(pcctp_graph_add_edge(built, edge.u, edge.v, edge.length_m,
                                       edge.p_given ? 0 : edge.p_blocked, &error));
        if (edge.p_given)
            assert_ok(pcctp_graph_tie_edge(built, i, edge.cause, edge.p_given,
                                           graph->causes.items[edge.cause].state_count, &error));
    }
    return built;
}

static void test_a_built_graph_is_the_one_described(void **state) {
    (void)state;
    for (int seed = 0; seed < 40; seed++) {
        Error error;
        Graph *graph = random_graph_with_causes(seed, 8, 4, 6), *built = rebuild(graph);
        char *wanted, *got;
        assert_ok(pcctp_graph_format(graph, &wanted, &error));
        assert_ok(pcctp_graph_format(built, &got, &error));
        assert_string_equal(got, wanted);
        free(wanted);
        free(got);
        graph_free(graph);
        graph_free(built);
    }
}

static void test_bad_parts_are_refused_and_change_nothing(void **state) {
    (void)state;
    Error error;
    Graph *graph;
    assert_fails(pcctp_graph_create(2, 2, &graph, &error), PCCTP_BAD_INPUT, "the start is 2");
    assert_fails(pcctp_graph_create(2001, 0, &graph, &error), PCCTP_OVER_LIMIT, "2000 nodes");
    assert_null(graph);
    assert_ok(pcctp_graph_create(2, 0, &graph, &error));
    const double half[] = {0.5, 0.5};
    assert_fails(pcctp_graph_add_target(graph, 2, &error), PCCTP_BAD_INPUT, "no node 2");
    assert_fails(pcctp_graph_add_edge(graph, 0, 1, NAN, 0, &error), PCCTP_BAD_INPUT, "length");
    assert_fails(pcctp_graph_add_edge(graph, 0, 1, 1, 2, &error), PCCTP_BAD_INPUT, "probability");
    assert_fails(pcctp_graph_add_cause(graph, "w", half, 1, &error), PCCTP_BAD_INPUT, "sum to 0.5");
    assert_fails(pcctp_graph_add_cause(graph, "w", half, -1, &error), PCCTP_BAD_INPUT, "-1 states");
    assert_fails(pcctp_graph_add_cause(graph, NULL, half, 2, &error), PCCTP_BAD_USAGE, "NULL");
    assert_fails(pcctp_graph_tie_edge(graph, 0, 0, half, 2, &error), PCCTP_BAD_INPUT, "no edge 0");
    assert_int_equal(graph->targets.count + graph->edges.count + graph->causes.count, 0);
    assert_ok(pcctp_graph_add_edge(graph, 0, 1, 1, 0, NULL));
    assert_fails(pcctp_graph_tie_edge(graph, 0, 0, half, 2, &error), PCCTP_BAD_INPUT, "no cause 0");
    graph_free(graph);
}

static void test_settings_are_checked(void **state) {
    (void)state;
    Error error;
    pcctp_solver *solver;
    assert_ok(pcctp_solver_create(&solver, &error));
    assert_fails(pcctp_solver_set(solver, "time_limit", 1, &error), PCCTP_BAD_USAGE,
                 "the nearest is 'time_limit_s'");
    assert_fails(pcctp_solver_set(solver, "worlds", 20.5, &error), PCCTP_BAD_USAGE, "whole");
    assert_fails(pcctp_solver_set(solver, "timeout_s", NAN, &error), PCCTP_BAD_USAGE, "range");
    pcctp_solver_free(solver);
}

static int stop_at_second_call(void *calls) {
    return ++*(int *)calls > 1;
}

static void test_a_limit_gives_a_gap_and_a_stop_gives_nothing(void **state) {
    (void)state;
    Error error;
    Graph *graph = open_water_graph(1, 14, 0.5);
    pcctp_solver *solver;
    Policy *policy;
    assert_ok(pcctp_solver_create(&solver, &error));
    assert_ok(pcctp_solver_set(solver, "time_limit_s", 0, &error));
    assert_ok(pcctp_solver_set(solver, "work_limit", 20, &error));
    assert_ok(pcctp_solver_solve(solver, graph, &policy, &error));
    require(pcctp_policy_gap(policy) > 0);
    assert_near(policy->lower_bound_m * (1 + pcctp_policy_gap(policy)), policy->expected_cost_m,
                1e-9);
    policy_free(policy);

    int calls = 0;
    assert_ok(pcctp_solver_set(solver, "work_limit", 0, &error));
    pcctp_solver_set_stop(solver, stop_at_second_call, &calls);
    assert_fails(pcctp_solver_solve(solver, graph, &policy, &error), PCCTP_STOPPED, "stopped");
    assert_null(policy);
    assert_int_equal(calls, 2);
    pcctp_solver_free(solver);
    graph_free(graph);
}

static double navigate_m(const Problem *problem, const Policy *policy, int world) {
    Error error;
    pcctp_navigator *navigator;
    assert_ok(pcctp_navigator_create(problem->graph, policy, &navigator, &error));
    double driven_m = 0;
    for (int edge; (edge = pcctp_navigator_edge(navigator)) >= 0;) {
        int index = problem->stochastic_of[edge];
        if (index == NOT_STOCHASTIC && problem->graph->edges.items[edge].p_blocked == 0)
            assert_fails(pcctp_navigator_move(navigator, 1, &error), PCCTP_BAD_USAGE, "is safe");
        driven_m += problem->graph->edges.items[edge].length_m;
        assert_ok(pcctp_navigator_move(navigator, index >= 0 && world >> index & 1, &error));
    }
    assert_fails(pcctp_navigator_move(navigator, 0, &error), PCCTP_BAD_USAGE, "over");
    pcctp_navigator_free(navigator);
    return driven_m;
}

static void test_navigating_every_world_costs_what_the_policy_says(void **state) {
    (void)state;
    for (int seed = 0; seed < property_cases(60); seed++) {
        Error error;
        Graph *graph = random_graph_with_causes(seed, 8, 4, 5);
        Problem problem;
        Policy *policy;
        assert_ok(problem_init(&problem, graph, &error));
        assert_ok(pcctp_solve(graph, 0, 64, &policy, &error));
        double chances[1 << 5], mean_m = 0;
        world_probabilities(graph, chances);
        for (int world = 0; world < 1 << problem.stochastic_count; world++)
            mean_m += chances[world] * navigate_m(&problem, policy, world);
        assert_near(mean_m, pcctp_policy_expected_cost_m(policy), 1e-9);
        policy_free(policy);
        problem_free(&problem);
        graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_built_graph_is_the_one_described),
        cmocka_unit_test(test_bad_parts_are_refused_and_change_nothing),
        cmocka_unit_test(test_settings_are_checked),
        cmocka_unit_test(test_a_limit_gives_a_gap_and_a_stop_gives_nothing),
        cmocka_unit_test(test_navigating_every_world_costs_what_the_policy_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
