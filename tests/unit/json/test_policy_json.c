#include "support/testing.h"

#include <string.h>

#include "base/file.h"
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
        Plan plan = solved_plan(random_mission_graph(seed, 8, 5)), read;
        Graph *graph;
        Policy *policy;
        Text first = {0}, second = {0};
        policy_format(plan.graph, plan.policy, &first);
        assert_ok(policy_parse(first.data, first.length, &graph, &policy, &error));
        assert_ok(plan_create(graph, policy, &read, &error));
        policy_format(graph, policy, &second);
        assert_string_equal(first.data, second.data);
        require(read.expected_m == plan.expected_m && read.worst_m == plan.worst_m);
        text_free(&first);
        text_free(&second);
        plan_free(&read);
        plan_free(&plan);
    }
}

static void each_kind_of_damage_is_named(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"pcctp-policy", "other", "not a pcctp-policy file"},
        {"\"version\": 1", "\"version\": 2", "version 2 of its format"},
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
    Error error;
    Text text = {0}, damaged = {0};
    Graph *graph;
    Policy *policy;
    assert_ok(file_read(sample, 1 << 20, &text, &error));
    for (int i = 0; i < COUNT_OF(cases); i++) {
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kept_sample_of_version_1_opens),
        cmocka_unit_test(solved_policies_read_back_the_same),
        cmocka_unit_test(each_kind_of_damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
