/* What must hold of every planner on every graph, tried on seeded random ones. */
#include "evaluate/evaluation.h"
#include "support/brute_force.h"
#include "support/small_graphs.h"
#include "support/testing.h"

static const char *names[] = {
    "pcctp", "aostar:none", "aostar:critical", "aostar:hindsight", "tsp", "greedy",
    "cr",    "hop",         "rollout"};
enum { EXACT_PLANNERS = 4, TSP = 4, ROLLOUT = 8 };

static void assert_close(double actual_m, double expected_m, int seed) {
    if (!costs_agree(actual_m, expected_m))
        test_failed(__FILE__, __LINE__, "seed %d: %.15g is not %.15g", seed, actual_m, expected_m);
}

static void evaluate(const Graph *graph, int planner_count, Evaluation *evaluation) {
    Error error;
    Lineup *lineup;
    SolverOptions solver = {.memory_limit_mib = 256};
    PlannerOptions planners = {0};
    RefereeOptions referee = {0};
    assert_ok(lineup_open((StringList){names, planner_count},
                          (LineupOptions){&solver, &planners, &referee, 1, NULL}, &lineup, &error));
    assert_ok(evaluate_graph(lineup, graph, (Stop){0}, evaluation, &error));
    for (int i = 0; i < planner_count; i++)
        if (evaluation->outcomes[i].failure)
            test_failed(__FILE__, __LINE__, "%s: %s", names[i], evaluation->outcomes[i].failure);
    lineup_close(lineup);
}

static void exact_planners_match_brute_force_and_bound_the_others(void **state) {
    (void)state;
    for (int seed = 0; seed < property_cases(3000); seed++) {
        Graph *graph = random_graph_with_causes(seed, 8, 4, 4);
        BruteForce *brute = brute_force_create(graph);
        double optimum_m = brute_force_optimum_m(brute);
        Evaluation evaluation;
        evaluate(graph, COUNT_OF(names), &evaluation);
        require(evaluation.privileged.mean_m <= optimum_m * (1 + 1e-12));
        for (int i = 0; i < COUNT_OF(names); i++) {
            const Outcome *outcome = &evaluation.outcomes[i];
            require(outcome->cost.mean_m >= optimum_m * (1 - 1e-12));
            if (i < EXACT_PLANNERS) {
                assert_close(outcome->cost.mean_m, optimum_m, seed);
                require(outcome->policy->optimal && !outcome->policy->cut_short);
            }
        }
        evaluation_free(&evaluation);
        brute_force_free(brute);
        graph_free(graph);
    }
}

static void the_solver_matches_brute_force_on_larger_graphs(void **state) {
    (void)state;
    for (int seed = 0; seed < property_cases(80); seed++) {
        Graph *graph = random_graph_with_causes(1000000 + seed, 11, 7, 6);
        BruteForce *brute = brute_force_create(graph);
        Evaluation evaluation;
        evaluate(graph, 1, &evaluation);
        assert_close(evaluation.outcomes[0].cost.mean_m, brute_force_optimum_m(brute), seed);
        evaluation_free(&evaluation);
        brute_force_free(brute);
        graph_free(graph);
    }
}

static void check_each_world(const Graph *graph, const char *name, const Outcome *outcome,
                             int seed) {
    Error error;
    Contestant contestant;
    contestant_open(&contestant, name, graph);
    double expected_m = 0;
    for (unsigned world = 0; world < bit(graph_count_stochastic(graph)); world++) {
        if (world_chance(graph, world) == 0)
            continue;
        Route route = {0};
        assert_ok(drive_in_world(&contestant.planner, &(EdgeSet){{world}}, &route, &error));
        assert_close(outcome->world_costs_m[world], route.length_m, seed);
        expected_m += world_chance(graph, world) * route.length_m;
        free(route.moves.items);
    }
    assert_close(outcome->cost.mean_m, expected_m, seed);
    contestant_close(&contestant);
}

static void the_tree_of_observations_equals_plain_enumeration(void **state) {
    (void)state;
    for (int seed = 0; seed < property_cases(400); seed++) {
        Graph *graph = random_graph_with_causes(2000000 + seed, 8, 4, 5);
        Evaluation evaluation;
        evaluate(graph, COUNT_OF(names), &evaluation);
        for (int i = 0; i < COUNT_OF(names); i++)
            check_each_world(graph, names[i], &evaluation.outcomes[i], seed);

        BruteForce *brute = brute_force_create(graph);
        double privileged_m = 0;
        for (unsigned world = 0; world < bit(graph_count_stochastic(graph)); world++) {
            if (world_chance(graph, world) == 0)
                continue;
            double cost_m = brute_force_privileged_m(brute, world);
            assert_close(evaluation.privileged_world_costs_m[world], cost_m, seed);
            privileged_m += world_chance(graph, world) * cost_m;
        }
        assert_close(evaluation.privileged.mean_m, privileged_m, seed);
        brute_force_free(brute);
        evaluation_free(&evaluation);
        graph_free(graph);
    }
}

static void rollout_is_never_worse_than_tsp_where_paths_do_not_tie(void **state) {
    (void)state;
    for (int seed = 0; seed < property_cases(600); seed++) {
        Graph *graph = random_graph_with_causes(3000000 + seed, 8, 4, 4);
        for (int i = 0; i < graph->edges.count; i++)
            graph->edges.items[i].length_m =
                fmin(graph->edges.items[i].length_m, 1000) + sqrt(i + 2.5);
        Evaluation evaluation;
        evaluate(graph, COUNT_OF(names), &evaluation);
        require(evaluation.outcomes[ROLLOUT].cost.mean_m <=
                evaluation.outcomes[TSP].cost.mean_m * (1 + 1e-12));
        evaluation_free(&evaluation);
        graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_planners_match_brute_force_and_bound_the_others),
        cmocka_unit_test(the_solver_matches_brute_force_on_larger_graphs),
        cmocka_unit_test(the_tree_of_observations_equals_plain_enumeration),
        cmocka_unit_test(rollout_is_never_worse_than_tsp_where_paths_do_not_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
