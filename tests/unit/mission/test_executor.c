#include "support/testing.h"

#include <pcctp/pcctp.h>

#include "evaluate/mismatch.h"
#include "evaluate/referee.h"
#include "graph/causes.h"
#include "mission/executor/executor.h"
#include "mission/plane.h"
#include "support/missions.h"
#include "support/small_graphs.h"
#include "json/policy_json.h"

static long allocations;

#define COUNTED(name, parameters, arguments)                                                       \
    void *real_##name parameters __asm__("__real_" #name);                                         \
    void *counted_##name parameters __asm__("__wrap_" #name);                                      \
    void *counted_##name parameters {                                                              \
        allocations++;                                                                             \
        return real_##name arguments;                                                              \
    }

COUNTED(malloc, (size_t size), (size))
COUNTED(calloc, (size_t count, size_t size), (count, size))
COUNTED(realloc, (void *old, size_t size), (old, size))
COUNTED(pages_allocate, (size_t size), (size))

/* A boat with ideal poses, which stalls half way along a blocked edge. */
typedef struct {
    const Plan *plan;
    const EdgeSet *world;
    pcctp_executor *executor;
    Point position;
    double time_s, driven_m, attempted_m;
    int edges[2000], edge_count; /* in the order in which they were finished or given up */
} IdealBoat;

static pcctp_executor *executor_for(const Plan *plan) {
    Error error;
    ExecutorOptions options = default_boat();
    options.arrival_radius_m = 0.001;
    pcctp_executor *executor;
    long before = allocations;
    assert_ok(executor_create(plan->graph, plan->policy, &options, &executor, &error));
    require(allocations > before);
    return executor;
}

static void report(pcctp_executor *executor, double time_s, double east_m, double north_m) {
    Error error;
    long before = allocations;
    assert_ok(pcctp_executor_update(executor, time_s, (pcctp_position){east_m, north_m}, &error));
    require(allocations == before);
}

/* Moves up to 40 m along the executor's path. */
static void advance(IdealBoat *boat) {
    int count, edge = pcctp_executor_edge(boat->executor);
    const pcctp_position *path = pcctp_executor_path(boat->executor, &count);
    require(count >= 2 && boat->edge_count < COUNT_OF(boat->edges));
    const Edge *driven = &boat->plan->graph->edges.items[edge];
    Point next = {path[1].east_m, path[1].north_m};
    double step_m = fmin(40, point_distance(boat->position, next));
    pcctp_phase phase = pcctp_executor_phase(boat->executor);
    if (phase == PCCTP_ATTEMPTING && plan_edge_is_blocked(boat->plan, edge, boat->world))
        step_m = fmin(step_m, driven->length_m / 2 - boat->attempted_m);
    boat->attempted_m = phase == PCCTP_ATTEMPTING ? boat->attempted_m + step_m : 0;
    boat->position = point_along(boat->position, unit_towards(boat->position, next), step_m);
    boat->driven_m += step_m;
    boat->time_s += step_m > 1e-9 ? step_m : 100;
    report(boat->executor, boat->time_s, boat->position.x, boat->position.y);
    const Node *nodes = boat->plan->graph->nodes.items;
    if (point_distance(boat->position, nodes[driven->u].position) < 1e-9 ||
        point_distance(boat->position, nodes[driven->v].position) < 1e-9) {
        boat->edges[boat->edge_count++] = edge;
        boat->attempted_m = 0;
    }
}

/* A new executor, and a clock that starts again. */
static void change_battery(IdealBoat *boat) {
    Error error;
    const char *path = scratch_path("progress.json");
    double time_left_s = pcctp_executor_time_left_s(boat->executor);
    assert_ok(pcctp_executor_save(boat->executor, path, &error));
    pcctp_executor_close(boat->executor);
    boat->executor = executor_for(boat->plan);
    assert_ok(pcctp_executor_restore(boat->executor, path, &error));
    report(boat->executor, boat->time_s = -5000, boat->position.x, boat->position.y);
    require(pcctp_executor_time_left_s(boat->executor) == time_left_s);
}

/* Unless `interrupted` is 0, the battery is changed every so many steps; on short missions, at
 * every change of phase too. */
static void assert_drives(const Plan *plan, const EdgeSet *world, const Route *route,
                          int interrupted) {
    const Graph *graph = plan->graph;
    IdealBoat boat = {plan, world, executor_for(plan), .position = graph->nodes.items[0].position};
    report(boat.executor, 0, boat.position.x, boat.position.y);
    for (int step = 0; pcctp_executor_phase(boat.executor) != PCCTP_FINISHED; step++) {
        pcctp_phase before = pcctp_executor_phase(boat.executor);
        advance(&boat);
        bool turned = route->moves.count < 50 && pcctp_executor_phase(boat.executor) != before;
        if (interrupted && (step % interrupted == 0 || turned))
            change_battery(&boat);
    }
    assert_near(boat.driven_m, route->length_m, 1e-6);
    assert_int_equal(boat.edge_count, route->moves.count);
    bool visited[GRAPH_MOST_NODES] = {0};
    visited[graph->start] = true;
    for (int i = 0; i < route->moves.count; i++) {
        const Move *move = &route->moves.items[i];
        const Edge *edge = &graph->edges.items[move->edge];
        assert_int_equal(boat.edges[i], move->edge);
        assert_int_equal(pcctp_executor_verdict(boat.executor, move->edge),
                         edge->p_blocked == 0 ? PCCTP_NOT_JUDGED
                         : move->blocked      ? PCCTP_JUDGED_BLOCKED
                                              : PCCTP_JUDGED_OPEN);
        visited[edge_other_end(edge, move->from)] |= !move->blocked;
    }
    for (int site = 0; site < graph->targets.count; site++)
        assert_int_equal(pcctp_executor_site_visited(boat.executor, site),
                         visited[graph->targets.items[site]]);
    pcctp_executor_close(boat.executor);
}

static const PlannerKind follower = {"policy", .decide = planner_follow_policy};

/* Drives every world if `samples` is 0. Frees the plan, and says whether it falls back. */
static bool drive_worlds(Plan plan, int samples, int interrupted) {
    Error error;
    Problem problem;
    assert_ok(problem_init(&problem, plan.graph, &error));
    Planner planner = {&follower, .problem = &problem, .policy = plan.policy};
    assert_ok(follower_init(&planner.follower, &problem, plan.policy, &error));
    for (uint64_t i = 0; i < (samples ? (uint64_t)samples : bit(problem.stochastic_count)); i++) {
        EdgeSet world = {{i}};
        if (samples)
            world_draw(plan.graph, &(Random){i}, &world);
        Route route = {0};
        assert_ok(drive_in_world(&planner, &world, &route, &error));
        assert_drives(&plan, &world, &route, interrupted);
        free(route.moves.items);
    }
    bool falls_back = policy_falls_back(plan.policy);
    follower_free(&planner.follower);
    problem_free(&problem);
    plan_free(&plan);
    return falls_back;
}

static Plan read_plan(const char *path) {
    Error error;
    Graph *graph;
    Policy *policy;
    Plan plan;
    assert_ok(policy_read(path, &graph, &policy, &error));
    assert_ok(plan_create(graph, policy, &plan, &error));
    return plan;
}

static Plan through_a_file(Plan plan) {
    Error error;
    const char *path = scratch_path("policy.json");
    assert_ok(policy_write(plan.graph, plan.policy, path, &error));
    plan_free(&plan);
    return read_plan(path);
}

static void ideal_poses_drive_the_referees_route_in_every_world(void **state) {
    (void)state;
    int falling_back = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        drive_worlds(solved_plan(random_mission_graph(seed, 7, 6)), 0, 0);
        Plan cut = cut_short_plan(random_mission_graph(seed, 9, 7), 0.002 * (double)(1 + seed));
        falling_back += drive_worlds(through_a_file(cut), 0, 0);
    }
    require(falling_back >= 30);
}

static void saving_and_restoring_on_the_way_changes_nothing(void **state) {
    (void)state;
    drive_worlds(solved_plan(random_mission_graph(3, 7, 3)), 0, 17);
    require(drive_worlds(cut_short_plan(random_mission_graph(3, 12, 12), 0.001), 4, 7));
}

static void wide_policies_are_driven_and_restored_in_sampled_worlds(void **state) {
    (void)state;
    Error error;
    const int sizes[][2] = {{30, 100}, {100, 2000}, {MOST_TARGETS + 1, MOST_STOCHASTIC_EDGES}};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        Graph *graph = random_mission_graph(i, sizes[i][0], sizes[i][1]);
        for (int node = 0; node < graph->nodes.count; node++)
            assert_ok(graph_add_target(graph, node, &error));
        require(drive_worlds(through_a_file(cut_short_plan(graph, 20)), 6 - 2 * i, 300));
    }
}

/* The referee of wrong models gives each world's cost, where in truth the edges are independent.
 * Frees the plan, and returns the number of worlds that surprise the boat. */
static int drive_possible_and_impossible_worlds(Plan plan, int interrupted) {
    Error error;
    Graph independent;
    Problem truth;
    assert_ok(graph_view_independent(plan.graph, &independent, &error));
    assert_ok(problem_init(&truth, &independent, &error));
    SolverOptions options = {.memory_limit_mib = 256};
    Planner planner = {&follower, .problem = plan_problem(&plan), .policy = plan.policy,
                       .solver_options = &options};
    assert_ok(follower_init(&planner.follower, planner.problem, plan.policy, &error));
    Budget budget = budget_start(&options, &truth, (Stop){0});
    double costs_m[1 << 7];
    Expectation cost;
    assert_ok(mismatch_judge(&planner, &truth, effort_for_a_result(&truth, &budget, 0), costs_m,
                             &cost, NULL, &(long){0}, &error));
    int surprises = 0;
    PlannedRoute planned = {0};
    for (uint64_t i = 0; i < bit(truth.stochastic_count); i++) {
        EdgeSet world = {{i}};
        assert_ok(plan_drive(&plan, &world, &planned, &error));
        Route route = {.length_m = costs_m[i]};
        int node = plan.graph->start;
        for (int j = 0; j < planned.edges.count; j++) {
            int edge = planned.edges.items[j];
            Move move = {edge, node, plan_edge_is_blocked(&plan, edge, &world)};
            require(ARRAY_PUSH(&route.moves, move));
            node = move.blocked ? node : edge_other_end(&plan.graph->edges.items[edge], node);
        }
        assert_int_equal(node, plan.graph->start);
        bool surprised = plan.navigator->recovery->surprised;
        if (surprised)
            assert_int_equal(targets_count(planned.visited),
                             targets_count(problem_reachable(&truth, &world)));
        assert_drives(&plan, &world, &route, surprised && surprises < 2 ? interrupted : 0);
        surprises += surprised;
        free(route.moves.items);
    }
    free(planned.edges.items);
    expectation_free(&cost);
    follower_free(&planner.follower);
    problem_free(&truth);
    free(independent.edges.items);
    plan_free(&plan);
    return surprises;
}

static void a_boat_that_meets_the_impossible_drives_as_the_referee_says(void **state) {
    (void)state;
    int whole = 0, falling_back = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        Plan plan = solved_plan(with_causes(random_mission_graph(seed, 7, 6), seed));
        assert_int_equal(policy_json_version(plan.graph, plan.policy), 2);
        whole += drive_possible_and_impossible_worlds(through_a_file(plan), whole < 20 ? 17 : 0);
        plan = cut_short_plan(with_causes(random_mission_graph(seed, 9, 7), seed), 0.002);
        if (policy_falls_back(plan.policy))
            falling_back += drive_possible_and_impossible_worlds(through_a_file(plan),
                                                                 falling_back < 20 ? 17 : 0);
        else
            plan_free(&plan);
    }
    require(whole >= 100 && falling_back >= 100);
}

static void progress_is_refused_under_other_causes(void **state) {
    (void)state;
    Error error;
    const char *path = scratch_path("progress.json");
    Plan plan = solved_plan(with_causes(random_mission_graph(1, 7, 6), 1));
    pcctp_executor *executor = executor_for(&plan);
    assert_ok(pcctp_executor_save(executor, path, &error));
    assert_ok(pcctp_executor_restore(executor, path, &error));
    Cause *wind = &plan.graph->causes.items[0];
    wind->weights = (const double[]){0.3, 0.4, 0, 0.2, 0.1};
    assert_fails(pcctp_executor_restore(executor, path, &error), PCCTP_BAD_INPUT, "another policy");
    pcctp_executor_close(executor);
    plan_free(&plan);
}

/* The optimum is 300 m for each: 100 m out and back if it is open, else 100 m lost and 600 m. */
static void short_cuts_in_series_are_solved_written_and_driven_within_small_limits(void **state) {
    (void)state;
    Error error;
    const int counts[] = {19, 23, 60};
    const char *path = scratch_path("series.json");
    for (int i = 0; i < COUNT_OF(counts); i++) {
        Graph *graph = short_cuts_in_series(counts[i]);
        Policy *policy;
        assert_ok(pcctp_solve(graph, 0.1, 16, &policy, &error));
        double error_m = pcctp_policy_standard_error_m(policy), optimum_m = 300 * counts[i];
        require(error_m > 0 && error_m < 0.02 * optimum_m);
        assert_near(pcctp_policy_expected_cost_m(policy), optimum_m, 5 * error_m);
        require(pcctp_policy_lower_bound_m(policy) <= optimum_m + 1e-6);
        assert_ok(pcctp_policy_write(graph, policy, path, &error));
        drive_worlds(read_plan(path), 20, 0);
        policy_free(policy);
        graph_free(graph);
    }
}

/* In the sample, edge 1 is 100 m long: from 300 m east of the start, by (340, 30), to 380 m. */
static const double east = 572000, north = 5033000;

static pcctp_executor *open_sample(void) {
    Error error;
    pcctp_executor *executor;
    assert_ok(
        pcctp_executor_open("tests/releases/0.1.0/minimal/policy-v1.json", &executor, &error));
    return executor;
}

static pcctp_executor *attempting_edge_1(void) {
    pcctp_executor *executor = open_sample();
    report(executor, 1000, east + 300, north);
    report(executor, 1050, east + 340, north + 30);
    assert_int_equal(pcctp_executor_phase(executor), PCCTP_ATTEMPTING);
    assert_near(pcctp_executor_time_left_s(executor), 1.5 * 100 + 30 - 50, 0);
    return executor;
}

static void an_edge_is_open_only_if_finished_within_its_limit(void **state) {
    (void)state;
    pcctp_executor *prompt = attempting_edge_1(), *late = attempting_edge_1();
    report(prompt, 1180, east + 380, north);
    assert_int_equal(pcctp_executor_verdict(prompt, 1), PCCTP_JUDGED_OPEN);
    require(pcctp_executor_site_visited(prompt, 1));

    report(late, 1180.1, east + 380, north);
    assert_int_equal(pcctp_executor_verdict(late, 1), PCCTP_JUDGED_BLOCKED);
    int count;
    const pcctp_position *back = pcctp_executor_path(late, &count);
    require(count == 3 && back[1].north_m == north + 30 && back[2].east_m == east + 300);
    pcctp_executor_close(prompt);
    pcctp_executor_close(late);
}

static void a_bend_may_be_passed_to_the_side_but_a_site_may_not(void **state) {
    (void)state;
    Error error;
    int count;
    pcctp_executor *executor = open_sample();
    report(executor, 0, east + 301, north + 8);
    require(!pcctp_executor_site_visited(executor, 0));
    report(executor, 1, east + 301, north + 2);
    require(pcctp_executor_site_visited(executor, 0));
    report(executor, 2, east + 340, north + 50);
    require(pcctp_executor_path(executor, &count) && count == 3);
    report(executor, 3, east + 340, north + 40);
    require(pcctp_executor_path(executor, &count) && count == 2);

    assert_ok(pcctp_executor_set(executor, "arrival_radius_m", 200, &error));
    report(executor, 4, east + 310, north);
    assert_int_equal(pcctp_executor_verdict(executor, 1), PCCTP_NOT_JUDGED);
    pcctp_executor_close(executor);
}

static void the_kept_sample_of_saved_progress_restores(void **state) {
    (void)state;
    Error error;
    pcctp_executor *executor = open_sample();
    assert_ok(
        pcctp_executor_restore(executor, "tests/releases/0.1.0/minimal/progress-v1.json", &error));
    assert_int_equal(pcctp_executor_verdict(executor, 1), PCCTP_JUDGED_BLOCKED);
    assert_int_equal(pcctp_executor_edge(executor), 3);
    assert_near(pcctp_executor_time_left_s(executor), 1.5 * 500 + 30 - 62.5, 0);
    require(pcctp_executor_site_visited(executor, 0) && !pcctp_executor_site_visited(executor, 1));
    pcctp_executor_close(executor);
}

static Status restore_state(pcctp_executor *executor, const char *fields, Error *error) {
    Text text = {0};
    text_format(&text,
                "{\"format\": \"pcctp-progress\", \"version\": 1, \"attempt_time_s\": 0, "
                "\"policy\": \"6e08fb13031bf7c4\", %s}",
                fields);
    const char *path = scratch_file("state.json", text.data, text.length);
    text_free(&text);
    return pcctp_executor_restore(executor, path, error);
}

static void a_failed_call_says_why_and_changes_nothing(void **state) {
    (void)state;
    static const char *const impossible[] = {
        "\"was_open\": [true, true], \"retreating\": false, \"next_waypoint\": 1",
        "\"was_open\": [true], \"retreating\": true, \"next_waypoint\": 1",
        "\"was_open\": [false], \"retreating\": true, \"next_waypoint\": 3",
        "\"was_open\": [false], \"retreating\": true, \"next_waypoint\": 0",
        "\"was_open\": [], \"retreating\": false, \"next_waypoint\": 4",
        "\"was_open\": [], \"retreating\": false, \"next_waypoint\": 0",
        "\"was_open\": [1], \"retreating\": false, \"next_waypoint\": 1",
    };
    Error error;
    pcctp_executor *executor = attempting_edge_1(), *missing;
    pcctp_position here = {east, north}, nowhere = {NAN, north};
    assert_fails(pcctp_executor_update(executor, 1049, here, &error), PCCTP_BAD_USAGE, "backwards");
    assert_fails(pcctp_executor_update(executor, 1e6, nowhere, &error), PCCTP_BAD_USAGE, "finite");
    assert_fails(pcctp_executor_set(executor, "speed", 1, &error), PCCTP_BAD_USAGE, "'speed'");
    assert_fails(pcctp_executor_set(executor, "speed_m_s", NAN, &error), PCCTP_BAD_USAGE, "range");
    for (int i = 0; i < COUNT_OF(impossible); i++)
        assert_fails(restore_state(executor, impossible[i], &error), PCCTP_BAD_INPUT, "damaged");
    assert_near(pcctp_executor_time_left_s(executor), 130, 0);
    require(!pcctp_executor_site_name(executor, 2) && !pcctp_executor_site_visited(executor, -1));
    require(pcctp_executor_open("no/such.json", &missing, NULL) != PCCTP_OK && !missing);
    pcctp_executor_close(executor);

    Plan other = solved_plan(random_mission_graph(1, 5, 2));
    executor = executor_for(&other);
    assert_fails(
        pcctp_executor_restore(executor, "tests/releases/0.1.0/minimal/progress-v1.json", &error),
        PCCTP_BAD_INPUT, "another policy");
    pcctp_executor_close(executor);
    plan_free(&other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ideal_poses_drive_the_referees_route_in_every_world),
        cmocka_unit_test(saving_and_restoring_on_the_way_changes_nothing),
        cmocka_unit_test(wide_policies_are_driven_and_restored_in_sampled_worlds),
        cmocka_unit_test(a_boat_that_meets_the_impossible_drives_as_the_referee_says),
        cmocka_unit_test(progress_is_refused_under_other_causes),
        cmocka_unit_test(short_cuts_in_series_are_solved_written_and_driven_within_small_limits),
        cmocka_unit_test(an_edge_is_open_only_if_finished_within_its_limit),
        cmocka_unit_test(a_bend_may_be_passed_to_the_side_but_a_site_may_not),
        cmocka_unit_test(the_kept_sample_of_saved_progress_restores),
        cmocka_unit_test(a_failed_call_says_why_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
