/* Sampling is forced on graphs whose exact values are known. */
#include <stdio.h>

#include "courses/privileged.h"
#include "support/small_graphs.h"
#include "support/testing.h"
#include "json/graph_json.h"

static const Effort exactly = {.exact_work = INT64_MAX};

typedef struct {
    int count, covered;
    double errors; /* in standard errors */
} Tally;

static void tally(Tally *tally, double error_m, double standard_error_m) {
    tally->count++;
    tally->covered += fabs(error_m) <= 1.96 * standard_error_m;
    tally->errors += error_m / standard_error_m;
}

static void assert_calibrated(const char *what, Tally tally) {
    double coverage = (double)tally.covered / tally.count, bias = tally.errors / tally.count;
    printf("%s: %.1f%% of %d intervals cover; the mean error is %+.2f standard errors\n", what,
           100 * coverage, tally.count, bias);
    require(tally.count >= 400 && coverage > 0.92 && coverage < 0.98 && fabs(bias) < 0.2);
}

static Expectation judged(Planner *planner, Effort effort) {
    Error error;
    Expectation cost;
    long decisions;
    assert_ok(referee_judge(planner, effort, NULL, &cost, &decisions, &error));
    return cost;
}

static Expectation privileged(Planner *planner, Effort effort) {
    Error error;
    Expectation cost;
    assert_ok(
        expect(planner->problem, privileged_agent(planner->finder), effort, NULL, &cost, &error));
    return cost;
}

static void sample_graph(const Graph *graph, long likely_legs, Tally *costs, Tally *regrets) {
    Contestant greedy;
    contestant_open(&greedy, "greedy", graph);
    double cost_m = judged(&greedy.planner, exactly).mean_m;
    double regret_m = cost_m - privileged(&greedy.planner, exactly).mean_m;
    for (int round = 0; round < 60; round++) {
        Effort effort = {NEVER_EXACT, likely_legs, 400,
                         .series = hash_mix(costs->count + round + 1)};
        Expectation cost = judged(&greedy.planner, effort),
                    least = privileged(&greedy.planner, effort);
        if (cost.sampled) {
            tally(costs, cost.mean_m - cost_m, cost.standard_error_m);
            tally(regrets, cost.mean_m - least.mean_m - regret_m,
                  expectation_paired_error_m(&cost, &least));
        }
        expectation_free(&cost);
        expectation_free(&least);
    }
    contestant_close(&greedy);
}

static void check_intervals(long likely_legs) {
    static const char *const paths[] = {"beyond/lake-n10-k20-2",     "beyond/lake-n10-k17-0",
                                        "beyond/lake-n08-k14-1",     "paper-size/lake-n04-k09-0",
                                        "paper-size/lake-n06-k09-1", "causes/soft-n04-k08-0",
                                        "causes/soft-n06-k08-0",     "causes/mixed-n06-k08-0"};
    Error error;
    Tally costs = {0}, regrets = {0};
    for (int i = 0; i < COUNT_OF(paths) + 6; i++) {
        char path[100];
        Graph *graph = NULL;
        snprintf(path, sizeof path, "tests/data/graphs/%s.json", paths[i % COUNT_OF(paths)]);
        if (i < COUNT_OF(paths))
            assert_ok(graph_read(path, &graph, &error));
        else
            graph = open_water_graph(i, 4, 0.6);
        sample_graph(graph, likely_legs, &costs, &regrets);
        graph_free(graph);
    }
    assert_calibrated("costs", costs);
    assert_calibrated("regrets", regrets);
}

static void intervals_cover_the_truth_95_times_in_100(void **state) {
    (void)state;
    check_intervals(0);
}

static void they_do_so_too_when_the_likely_courses_are_weighed(void **state) {
    (void)state;
    check_intervals(60);
}

static void equal_planners_meet_equal_worlds(void **state) {
    (void)state;
    Graph *graph = graph_from_text("0-1:10:0.3 0-1:25:0.4 0-1:70:0.5 0-1:200", "1");
    Contestant greedy, tsp;
    contestant_open(&greedy, "greedy", graph);
    contestant_open(&tsp, "tsp", graph);
    Effort effort = {NEVER_EXACT, .worlds = 50, .series = 7};
    Expectation one = judged(&greedy.planner, effort), other = judged(&tsp.planner, effort);
    require(one.sampled && one.standard_error_m > 0 && one.mean_m == other.mean_m);
    require(expectation_paired_error_m(&one, &other) == 0);
    expectation_free(&one);
    expectation_free(&other);
    contestant_close(&greedy);
    contestant_close(&tsp);
    graph_free(graph);
}

static void courses_too_rare_to_sample_still_count_in_the_error(void **state) {
    (void)state;
    Graph *graph = graph_from_text("0-1:10:1e-12 0-1:11", "1");
    Contestant tsp;
    contestant_open(&tsp, "tsp", graph);
    Expectation cost = judged(&tsp.planner, (Effort){NEVER_EXACT, 100, .worlds = 50});
    require(cost.sampled && cost.standard_error_m > 0 && cost.standard_error_m < 1e-9);
    assert_near(cost.mean_m, 20 + 12e-12, 2 * cost.standard_error_m);
    expectation_free(&cost);
    contestant_close(&tsp);
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_the_truth_95_times_in_100),
        cmocka_unit_test(they_do_so_too_when_the_likely_courses_are_weighed),
        cmocka_unit_test(equal_planners_meet_equal_worlds),
        cmocka_unit_test(courses_too_rare_to_sample_still_count_in_the_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
