#include "support/testing.h"

#include <string.h>

#include "base/file.h"
#include "search/solver.h"
#include "support/missions.h"
#include "json/policy_json.h"

static const char sample[] = "tests/releases/0.1.0/minimal/policy-v1.json";

static void the_kept_sample_of_version_1_opens(void **state) {
    (void)state;
    Error error;
    Graph *graph;
    Policy *policy;
    assert_ok(policy_read(sample, &graph, &policy, &error));
    assert_int_equal(policy->legs.count, 5);
    assert_int_equal(policy->legs.items[2].attempt, 3);
    assert_near(policy->expected_cost_m, 1000, 0);
    assert_string_equal(graph_node_label(graph, 2), "Baie d'\xC3\xA9t\xC3\xA9");
    assert_int_equal(graph->epsg, 32617);
    graph_free(graph);
    policy_free(policy);
}

static void solved_policies_read_back_the_same(void **state) {
    (void)state;
    Error error;
    for (uint64_t seed = 0; seed < 30; seed++) {
        Plan plan = cut_short_plan(random_mission_graph(seed, 8, 5), seed % 2 ? 0.01 : 0), read;
        Graph *graph;
        Policy *policy;
        Text first = {0}, second = {0};
        policy_format(plan.graph, plan.policy, &first);
        assert_ok(policy_parse(first.data, first.length, &graph, &policy, &error));
        assert_ok(plan_create(graph, policy, &read, &error));
        policy_format(graph, policy, &second);
        assert_string_equal(first.data, second.data);
        require(read.expected_m == plan.expected_m && read.p_unlisted == plan.p_unlisted);
        require(policy_falls_back(policy) || read.worst_m == plan.worst_m);
        require(
            strstr(first.data, policy_falls_back(policy) ? "\"version\": 2," : "\"version\": 1,"));
        text_free(&first);
        text_free(&second);
        plan_free(&read);
        plan_free(&plan);
    }
}

/* Each case is a piece of the file, what replaces it, and a phrase of the complaint. */
static void assert_damage_is_named(const char *path, const char *const cases[][3], int count) {
    Error error;
    Text text = {0}, damaged = {0};
    Graph *graph;
    Policy *policy;
    assert_ok(file_read(path, 1 << 20, &text, &error));
    assert_ok(policy_parse(text.data, text.length, &graph, &policy, &error));
    graph_free(graph);
    policy_free(policy);
    for (int i = 0; i < count; i++) {
        const char *at = strstr(text.data, cases[i][0]);
        require(at);
        text_clear(&damaged);
        text_format(&damaged, "%.*s%s%s", (int)(at - text.data), text.data, cases[i][1],
                    at + strlen(cases[i][0]));
        assert_fails(policy_parse(damaged.data, damaged.length, &graph, &policy, &error),
                     PCCTP_BAD_INPUT, cases[i][2]);
        require(!graph && !policy);
    }
    for (size_t length = 0; length < text.length - 1; length++)
        assert_fails(policy_parse(text.data, length, &graph, &policy, &error), PCCTP_BAD_INPUT,
                     "JSON");
    text_free(&damaged);
    text_free(&text);
}

static void each_kind_of_damage_is_named(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"pcctp-policy", "other", "not a pcctp-policy file"},
        {"\"version\": 1", "\"version\": 3", "version 3 of its format"},
        {"\"version\": 1", "\"version\": \"1\"", "'version' must be"},
        {"\"optimal\": true,", "", "'optimal' is missing"},
        {"\"optimal\": true,", "\"optimal\": \"yes\",", "'optimal' is wrong: Expected true"},
        {"\"legs\": [", "\"legs\": [], \"old\": [", "no legs"},
        {"\"moves\": [0]", "\"moves\": [0.5]", "legs[0]: each move must be"},
        {"\"moves\": [0]", "\"moves\": [4294967296]", "legs[0]: each move must be"},
        {"\"moves\": [0]", "\"moves\": [9]", "legs[0]: there is no edge 9"},
        {"\"moves\": [0]", "\"moves\": [1]", "edge 1 does not leave node 0"},
        {"\"moves\": [0]", "\"moves\": [3]", "drives edge 3, which may be blocked"},
        {"\"attempt\": 1, ", "", "'attempt' must be"},
        {"\"attempt\": 1", "\"attempt\": 0", "attempts edge 0, whose state is known"},
        {"\"attempt\": 3", "\"attempt\": 1", "edge 1 does not leave node 0"},
        {"[0], \"attempt\": 3", "[], \"attempt\": 1", "attempts edge 1, whose state is known"},
        {"\"if_open\": 3", "\"if_open\": 0", "cannot lead to leg 0"},
        {"\"if_open\": 3", "\"if_open\": 5", "cannot lead to leg 5"},
        {"\"if_open\": 3", "\"if_open\": 4", "legs[3]: no branch leads to it"},
        {"\"moves\": []", "\"moves\": [], \"attempt\": 3, \"if_open\": 2, \"if_blocked\": 2",
         "cycle"},
        {"{\"from\": 0", "{\"from\": 77", "begins at node 77"},
        {"\"moves\": [1, 0]", "\"moves\": [1]", "away from the start"},
        {"\"weight\": 900, \"p\": 1", "\"weight\": 900", "may be reachable"},
        {"\"weight\": 300", "\"weight\": 301", "the legs come to 1002"},
        {"\"lower_bound_m\": 1000", "\"lower_bound_m\": 700", "lower bound of 700"},
        {"\"p\": 0.25", "\"p\": 25", "graph: "},
    };
    assert_damage_is_named(sample, cases, COUNT_OF(cases));
}

static void so_is_damage_to_a_fallback(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"\"version\": 2", "\"version\": 1", "legs[0]: 'if_blocked' must be a whole number"},
        {": \"fallback\"", ": \"tsp\"", "'if_blocked' must be a leg or \"fallback\""},
        {": \"fallback\"", ": -2", "'if_blocked' must be a whole number"},
        {"\"fallback\": {", "\"other\": {", "fallback: a branch leads to it"},
        {"1.3", "-1", "the caution is -1"},
        {"\"caution\": 1.3,", "", "fallback: 'caution' is missing"},
        {"\"exact_tours\": false", "\"exact_tours\": 0", "fallback: 'exact_tours' is wrong"},
        {"[2, 1]", "2", "'order' must be a list"},
        {"[2, 1]", "[2, -1]", "each node of the order must be"},
        {"[2, 1]", "[2, 2]", "node 2 of the order is there twice"},
        {"[2, 1]", "[0, 1]", "node 0 of the order is not a target"},
        {"[2, 1]", "[2, 99]", "node 99 of the order is not a target"},
        {"2.5", "-1", "a standard error of -1"},
        {"2.5", "null", "'standard_error_m' is wrong"},
        {"\"optimal\": false", "\"optimal\": true", "does not fit this policy"},
    };
    assert_damage_is_named("tests/fuzz/seeds/policy/policy-v2.json", cases, COUNT_OF(cases));
}

static int version_for(int targets, int stochastic_count) {
    Error error;
    Graph *graph = short_cuts_in_series(40);
    graph->targets.count = 0;
    for (int node = 0; node <= targets; node++)
        assert_ok(graph_add_target(graph, node, &error));
    for (int i = 2 * stochastic_count; i < graph->edges.count; i++)
        graph->edges.items[i].p_blocked = 0;
    int version = policy_json_version(graph, &(Policy){0});
    graph_free(graph);
    return version;
}

static void a_graph_past_the_limits_of_version_1_makes_version_2(void **state) {
    (void)state;
    assert_int_equal(version_for(20, 32), 1);
    assert_int_equal(version_for(21, 32), 2);
    assert_int_equal(version_for(20, 33), 2);
}

/* Each line is a mission's edges, with an x before each that was found blocked. If this fails,
 * stored policies no longer drive what they were valued by, and saved progress leads elsewhere. */
static void a_stored_fallback_drives_the_routes_that_it_always_did(void **state) {
    (void)state;
    Error error;
    Graph *graph;
    Policy *policy;
    Navigator *navigator;
    Text routes = {0};
    assert_ok(policy_read("tests/data/policies/fallback.json", &graph, &policy, &error));
    assert_ok(file_read("tests/data/policies/fallback-routes.txt", 1 << 20, &routes, &error));
    assert_ok(navigator_create(graph, policy, &navigator, &error));
    require(policy->sampled && !policy->fallback.exact_tours && policy->fallback.caution > 0);
    int missions = 0;
    for (char *at = routes.data; *at; at++) {
        bool blocked = *at == 'x';
        int edge = (int)strtol(at + blocked, &at, 10);
        assert_int_equal(navigator_next_edge(navigator), edge);
        navigator_move(navigator, edge, blocked);
        if (*at == '\n') {
            assert_int_equal(navigator_next_edge(navigator), NO_EDGE);
            navigator_restart(navigator);
            missions++;
        }
    }
    assert_int_equal(missions, 8);
    text_free(&routes);
    navigator_free(navigator);
    graph_free(graph);
    policy_free(policy);
}

static void a_policy_too_large_for_a_file_is_pruned_to_one_that_reads_back(void **state) {
    (void)state;
    Error error;
    const char *path = scratch_path("large.json");
    Graph *graph = short_cuts_in_series(18), *read_graph;
    Policy *policy, *read;
    assert_ok(
        solve_graph(graph, &(SolverOptions){.memory_limit_mib = 1024}, (Stop){0}, &policy, &error));
    Text whole = {0};
    policy_format(graph, policy, &whole);
    require(policy->optimal);
    assert_fails(policy_parse(whole.data, whole.length, &read_graph, &read, &error),
                 PCCTP_OVER_LIMIT, "limit");
    text_free(&whole);

    assert_ok(policy_write(graph, policy, path, &error));
    assert_ok(policy_read(path, &read_graph, &read, &error));
    require(policy_falls_back(read) && !read->optimal && read->legs.count > 1000);
    assert_near(read->lower_bound_m, 18 * 300, 1e-6);
    assert_near(read->expected_cost_m, 18 * 300, 1e-6 + 5 * read->standard_error_m);
    policy_free(read);
    graph_free(read_graph);
    policy_free(policy);
    graph_free(graph);
}

static void a_graph_too_large_for_a_file_is_refused_and_nothing_is_written(void **state) {
    (void)state;
    enum { POINTS = 1400000 };
    Error error;
    const char *path = scratch_path("never.json");
    Graph *graph = short_cuts_in_series(1);
    Point *points = NEW(Point, POINTS);
    assert_ok(
        graph_add_edge(graph, (Edge){0, 1, 900, .path = points, .path_count = POINTS}, &error));
    free(points);
    Plan plan = solved_plan(graph);
    assert_fails(policy_write(graph, plan.policy, path, &error), PCCTP_OVER_LIMIT,
                 "the graph leaves no room for a policy in a file: more than the limit");
    require(!file_exists(path));
    plan_free(&plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kept_sample_of_version_1_opens),
        cmocka_unit_test(solved_policies_read_back_the_same),
        cmocka_unit_test(each_kind_of_damage_is_named),
        cmocka_unit_test(so_is_damage_to_a_fallback),
        cmocka_unit_test(a_graph_past_the_limits_of_version_1_makes_version_2),
        cmocka_unit_test(a_stored_fallback_drives_the_routes_that_it_always_did),
        cmocka_unit_test(a_policy_too_large_for_a_file_is_pruned_to_one_that_reads_back),
        cmocka_unit_test(a_graph_too_large_for_a_file_is_refused_and_nothing_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
