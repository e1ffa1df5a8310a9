/* The public referee and stepped missions, held to the built-in planners and the walker. */
#include <pcctp/referee.h>

#include <string.h>

#include "courses/follower.h"
#include "courses/walker.h"
#include "support/small_graphs.h"
#include "support/testing.h"

static int follow_tour(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    (void)memory;
    int goal = problem->tour_goal(problem, state->blocked, state->node, state->remaining);
    return problem->next_edge(problem, state->blocked, state->node, goal);
}

static int count_begin(pcctp_problem *problem) {
    ((int *)problem->user)[0]++;
    return 0;
}

static void count_end(pcctp_problem *problem) {
    ((int *)problem->user)[1]++;
}

static void test_callbacks_that_follow_tours_cost_what_tsp_does(void **state) {
    (void)state;
    enum { SMALL_GRAPHS = 40 };
    Error error;
    int calls[2] = {0};
    pcctp_plugin callbacks = {PCCTP_PLUGIN_ABI, follow_tour, NULL, count_begin, count_end};
    pcctp_planner planners[] = {{.name = "tsp"}, {"mine", &callbacks, calls}, {.name = "greedy"}};
    pcctp_solver *solver;
    pcctp_referee *referee;
    assert_ok(pcctp_solver_create(&solver, &error));
    assert_ok(pcctp_solver_set(solver, "work_limit", 20, &error));
    assert_ok(pcctp_referee_create(solver, planners, 3, 1, &referee, &error));
    pcctp_solver_free(solver);
    assert_null(pcctp_referee_outcome(referee, 0));
    for (int seed = 0; seed <= SMALL_GRAPHS; seed++) {
        bool wide = seed == SMALL_GRAPHS;
        Graph *graph =
            wide ? open_water_graph(1, 25, 0.5) : random_graph_with_causes(seed, 8, 4, 6);
        assert_ok(pcctp_referee_evaluate(referee, graph, &error));
        graph_free(graph);
        const pcctp_outcome *tsp = pcctp_referee_outcome(referee, 0);
        const pcctp_outcome *mine = pcctp_referee_outcome(referee, 1);
        assert_near(mine->expected_cost_m, tsp->expected_cost_m, 1e-12);
        require(mine->sampled == wide && (mine->standard_error_m > 0) == wide);
        require(pcctp_referee_paired_error_m(referee, 0, 1) == 0);
        require((pcctp_referee_paired_error_m(referee, 0, 2) > 0) == wide);
        require(calls[0] == seed + 1 && calls[1] == seed + 1);
    }
    assert_null(pcctp_referee_outcome(referee, 3));
    pcctp_referee_free(referee);
}

static int give_a_reason(const pcctp_problem *problem, const pcctp_state *state, void *memory) {
    (void)state, (void)memory;
    return problem->give_up(problem, "no licence");
}

static int always(void *context) {
    (void)context;
    return 1;
}

static void test_failures_and_stops(void **state) {
    (void)state;
    Error error;
    Graph *graph = graph_from_text("0-1:10:0.5 0-1:30", "1");
    pcctp_plugin callbacks = {.abi = PCCTP_PLUGIN_ABI};
    pcctp_planner planners[] = {{"mine", &callbacks, NULL}, {.name = "pcctp"}};
    pcctp_referee *referee;
    assert_fails(pcctp_referee_create(NULL, planners, 2, 1, &referee, &error), PCCTP_BAD_USAGE,
                 "need `decide`");
    callbacks.decide = give_a_reason;
    assert_ok(pcctp_referee_create(NULL, planners, 2, 1, &referee, &error));
    assert_ok(pcctp_referee_evaluate(referee, graph, NULL));
    require(strstr(pcctp_referee_outcome(referee, 0)->failure, "no licence; in world 0"));
    require(isnan(pcctp_referee_paired_error_m(referee, 0, 1)));
    require(pcctp_referee_outcome(referee, 1)->optimal);
    assert_near(pcctp_referee_outcome(referee, 1)->expected_regret_m, 5, 1e-12);
    pcctp_referee_free(referee);

    pcctp_solver *solver;
    assert_ok(pcctp_solver_create(&solver, &error));
    pcctp_solver_set_stop(solver, always, NULL);
    assert_ok(pcctp_referee_create(solver, planners, 2, 1, &referee, &error));
    assert_fails(pcctp_referee_evaluate(referee, graph, &error), PCCTP_STOPPED, "stopped");
    assert_null(pcctp_referee_outcome(referee, 0));
    pcctp_referee_free(referee);
    pcctp_solver_free(solver);
    graph_free(graph);
}

enum { WORLDS = 12, SEED = 7 };

/* `tsp` in the first worlds of the seed, driven as the referee drives its samples. */
static void drive_samples(const Graph *graph, Ending endings[WORLDS]) {
    Error error;
    Problem problem;
    Follower tsp = {.problem = &problem};
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(tour_finder_create(&problem, tour_style_optimistic(&problem, SIZE_MAX), &tsp.tours,
                                 &error));
    Voyage first;
    voyage_begin(&problem, &first);
    Walker walker = {&problem, follower_agent(&tsp), &first, .error = &error};
    int worlds[WORLDS];
    for (int i = 0; i < WORLDS; i++)
        worlds[i] = i;
    assert_ok(walker_drive(&walker, world_series(&problem, SEED), worlds, WORLDS, endings));
    walker_free(&walker);
    follower_free(&tsp);
    problem_free(&problem);
}

static void test_a_stepped_mission_meets_the_referees_world(void **state) {
    (void)state;
    for (int seed = 0; seed < 40; seed++) {
        Error error;
        Graph *graph =
            seed ? random_graph_with_causes(seed, 8, 4, 8) : open_water_graph(2, 25, 0.5);
        Ending endings[WORLDS];
        drive_samples(graph, endings);
        pcctp_mission *mission;
        assert_ok(pcctp_mission_create(graph, &mission, &error));
        const pcctp_progress *now = pcctp_mission_progress(mission);
        for (int world = 0; world < WORLDS; world++) {
            assert_ok(pcctp_mission_reset(mission, SEED, world, &error));
            while (!now->finished)
                assert_ok(pcctp_mission_step(mission, follow_tour(now->problem, now->state, NULL),
                                             &error));
            require(now->driven_m == endings[world].cost_m);
        }
        pcctp_mission_free(mission);
        graph_free(graph);
    }
}

static void test_illegal_steps_change_nothing(void **state) {
    (void)state;
    Error error;
    Graph *graph = graph_from_text("0-1:10 1-2:10 0-2:5:0.999999", "2");
    pcctp_mission *mission;
    assert_ok(pcctp_mission_create(graph, &mission, &error));
    const pcctp_progress *now = pcctp_mission_progress(mission);
    assert_ok(pcctp_mission_step(mission, 2, &error));
    assert_fails(pcctp_mission_step(mission, 2, &error), PCCTP_PLANNER_FAILED,
                 "known to be blocked");
    assert_fails(pcctp_mission_step(mission, 1, &error), PCCTP_PLANNER_FAILED, "does not touch");
    assert_int_equal(pcctp_mission_step(mission, 3, NULL), PCCTP_PLANNER_FAILED);
    require(now->blocked && now->driven_m == 5 && now->state->node == 0 && now->state->blocked[2]);
    while (!now->looping)
        assert_ok(pcctp_mission_step(mission, 0, &error));
    assert_fails(pcctp_mission_step(mission, 0, &error), PCCTP_PLANNER_FAILED, "loops: 24 moves");
    assert_fails(pcctp_mission_reset(mission, 1, -1, &error), PCCTP_BAD_USAGE, "from 0");
    assert_ok(pcctp_mission_reset(mission, 1, 0, &error));
    for (const char *edge = "0110"; *edge; edge++)
        assert_ok(pcctp_mission_step(mission, *edge - '0', &error));
    require(now->finished && now->driven_m == 40);
    assert_fails(pcctp_mission_step(mission, 0, &error), PCCTP_BAD_USAGE, "over");
    pcctp_mission_free(mission);
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_callbacks_that_follow_tours_cost_what_tsp_does),
        cmocka_unit_test(test_failures_and_stops),
        cmocka_unit_test(test_a_stepped_mission_meets_the_referees_world),
        cmocka_unit_test(test_illegal_steps_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
