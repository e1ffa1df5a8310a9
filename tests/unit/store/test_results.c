#include "support/testing.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "store/funnel.h"
#include "store/results_writer.h"

enum { WIDTH = 7, HEIGHT = 5, LAKES = 3 };

static const char *planner_names[] = {"pcctp", "mine, \"é\""};
static const RunHeader header = {.simulated = true,
                                 .simulated_imagery = true,
                                 .features_read = LAKES,
                                 .planners = {planner_names, 2}};

/* HDF5 leaks an object's header when it finds it damaged. */
// NOLINTNEXTLINE(bugprone-reserved-identifier): LeakSanitizer looks for this name
PCCTP_API const char *__lsan_default_suppressions(void) {
    return "leak:libhdf5";
}

static Graph *make_graph(void) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    assert_ok(graph_add_node(graph, (Node){.id = "dock", .name = "Quai d'été"}, &error));
    assert_ok(graph_add_node(graph, (Node){.position = {571940.25, 5033354.5}}, &error));
    Point path[] = {{0, 0}, {0.1, 1.0 / 3}, {571940.25, 5033354.5}};
    assert_ok(
        graph_add_edge(graph, (Edge){0, 1, 10, 0.25, EDGE_PINCH, path, .path_count = 3}, &error));
    assert_ok(graph_add_edge(graph, (Edge){.u = 1, .v = 0, .length_m = 100.0 / 3}, &error));
    assert_ok(graph_add_target(graph, 1, &error));
    graph->has_positions = true;
    graph->epsg = 32617;
    return graph;
}

static double *make_costs(double open_m, double blocked_m) {
    double *costs = NEW(double, 2);
    require(costs);
    costs[0] = open_m;
    costs[1] = blocked_m;
    return costs;
}

static Evaluation make_evaluation(void) {
    Policy *policy = NEW(Policy, 1);
    Outcome *outcomes = NEW(Outcome, 2);
    require(policy && outcomes);
    *policy = (Policy){.expected_cost_m = 34, .lower_bound_m = 33, .cut_short = true};
    const Leg legs[] = {{0, 0, 0, 0, 1, 2}, {1, 0, 1, -1, -1, -1}, {0, 1, 2, -1, -1, -1}};
    for (int i = 0; i < 3; i++)
        require(ARRAY_PUSH(&policy->legs, legs[i]) && ARRAY_PUSH(&policy->moves, i > 0));
    outcomes[0] = (Outcome){.cost.mean_m = 34,
                            .world_costs_m = make_costs(20, 76),
                            .seconds = 0.5,
                            .decisions = 1L << 40,
                            .expansions = 7,
                            .policy = policy};
    outcomes[1] = (Outcome){.failure = strdup("drove onto land"), .cost.mean_m = NAN};
    return (Evaluation){{.mean_m = 31.5}, false, make_costs(20, 66), outcomes, 2};
}

static LakeRecord make_lake(int number, const char *id) {
    LakeRecord record = {.row = {.number = number, .id = id, .name = "Lac <b>", .has_mask = true}};
    record.mask = (Mask){
        {WIDTH, HEIGHT, 500000, 5000000, 10, 32617}, NEW(float, WIDTH *HEIGHT), .simulated = true};
    require(record.mask.probability);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        record.mask.probability[i] = i == 3 ? NAN : (float)i / 37;
    require(ARRAY_PUSH(&record.scenes.scenes, (SceneRecord){"a", "2021-06-14", .threshold = 0.1}));
    require(
        ARRAY_PUSH(&record.scenes.scenes, (SceneRecord){"b", "2021-06-19", .skipped = "cloudy"}));
    InstanceRecord left_out = {.row = {.targets = 2, .fate = FATE_LEFT_OUT, .reason = "calm"}};
    InstanceRecord kept = {{.index = 1, .targets = 1, .stochastic_edges = 1, .pinch_edges = 1},
                           make_graph(),
                           make_evaluation()};
    require(ARRAY_PUSH(&record.instances, left_out) && ARRAY_PUSH(&record.instances, kept));
    return record;
}

/* Out of order, as workers finish them. */
static const char *write_sample(const char *name) {
    Error error;
    const char *path = scratch_path(name);
    LakeRecord records[LAKES] = {make_lake(2, "third"),
                                 {.row = {.number = 1,
                                          .id = "second",
                                          .fate = FATE_FAILED,
                                          .reason = "404",
                                          .retryable = true}},
                                 make_lake(0, "first")};
    ResultsWriter *writer;
    assert_ok(results_writer_open(path, &header, &writer, &error));
    for (int i = 0; i < LAKES; i++) {
        assert_ok(results_writer_add(writer, &records[i], &error));
        lake_record_free(&records[i]);
    }
    assert_ok(results_writer_commit(writer, path, &error));
    results_writer_close(writer);
    return path;
}

static void check_tables(const Results *results) {
    const Tables *tables = &results->tables;
    assert_true(results->header.simulated_imagery && !results->header.generated_lakes);
    assert_int_equal(tables->lakes.count, LAKES);
    assert_string_equal(tables->lakes.items[0].name, "Lac <b>");
    assert_int_equal(results_find_lake(results, "third"), 2);
    assert_true(tables->lakes.items[1].fate == FATE_FAILED && tables->lakes.items[1].retryable);
    assert_int_equal(tables->lakes.items[2].first_instance, 2);
    assert_true(isnan(tables->instances.items[2].privileged_m));
    assert_int_equal(tables->instances.items[3].first_outcome, 2);
    const OutcomeRow *solved = &tables->outcomes.items[2], *failed = solved + 1;
    assert_true(solved->expected_regret_m == 2.5 && solved->lower_bound_m == 33);
    assert_true(solved->has_policy && !solved->optimal && solved->decisions == 1L << 40);
    assert_true(solved->cut_short && !failed->cut_short);
    assert_null(solved->failure);
    assert_string_equal(failed->planner, planner_names[1]);
    assert_string_equal(failed->failure, "drove onto land");
    assert_true(isnan(failed->expected_cost_m) && isnan(failed->expected_regret_m));
}

static void check_details(const Mask *mask, const LakeRecord *record) {
    assert_true(mask->grid.width == WIDTH && mask->grid.north_m == 5000000 && mask->simulated);
    assert_true(isnan(mask->probability[3]) && mask->probability[34] == 34.0F / 37);
    require(record->scenes.scenes.count == 2 && record->instances.count == 2);
    assert_null(record->scenes.scenes.items[0].skipped);
    assert_string_equal(record->scenes.scenes.items[1].skipped, "cloudy");
    assert_null(record->instances.items[0].graph);

    const Graph *graph = record->instances.items[1].graph;
    assert_string_equal(graph_node_label(graph, 0), "Quai d'été");
    assert_true(!graph->nodes.items[1].name && graph->nodes.items[1].id_is_number);
    const Edge *edges = graph->edges.items;
    assert_true(edges[0].kind == EDGE_PINCH && edges[0].path[1].y == 1.0 / 3);
    assert_true(edges[1].length_m == 100.0 / 3 && edges[1].path_count == 0);

    const Evaluation *evaluation = &record->instances.items[1].evaluation;
    require(evaluation->privileged_world_costs_m);
    assert_true(evaluation->privileged_world_costs_m[1] == 66);
    assert_true(evaluation->outcomes[0].world_costs_m[1] == 76);
    assert_null(evaluation->outcomes[1].world_costs_m);
    assert_null(evaluation->outcomes[1].policy);
    const Policy *policy = evaluation->outcomes[0].policy;
    assert_true(policy->lower_bound_m == 33 && policy->cut_short);
    assert_true(policy->legs.count == 3 && policy->legs.items[0].if_blocked == 2);
    assert_int_equal(policy->moves.items[policy->legs.items[2].first_move], 1);
}

/* Whatever it can read of the file must be right. */
static Status check_sample(const char *path, Error *error) {
    Results *results;
    TRY(results_open(path, &results, error));
    check_tables(results);
    Mask mask;
    LakeRecord record = {0};
    Status status = results_read_mask(results, 2, &mask, error);
    if (status == PCCTP_OK)
        status = results_read_lake(results, 2, &record, error);
    if (status == PCCTP_OK)
        check_details(&mask, &record);
    mask_free(&mask);
    lake_record_free(&record);
    results_close(results);
    return status;
}

static void everything_reads_back(void **state) {
    (void)state;
    Error error;
    assert_ok(check_sample(write_sample("plain.h5"), &error));
}

static void copied_and_rewritten_lakes_read_back(void **state) {
    (void)state;
    Error error;
    Results *source;
    assert_ok(results_open(write_sample("source.h5"), &source, &error));
    for (int rewrite = 0; rewrite < 2; rewrite++) {
        ResultsWriter *writer;
        const char *path = scratch_path("copy.h5");
        assert_ok(results_writer_open(path, &header, &writer, &error));
        for (int lake = 0; lake < LAKES; lake++) {
            LakeRecord record;
            assert_ok(results_read_lake(source, lake, &record, &error));
            assert_ok(rewrite ? results_writer_add(writer, &record, &error)
                              : results_writer_copy(writer, source, lake, &error));
            lake_record_free(&record);
        }
        assert_ok(results_writer_commit(writer, path, &error));
        results_writer_close(writer);
        assert_ok(check_sample(path, &error));
    }
    results_close(source);
}

static void what_a_row_lacks_is_refused(void **state) {
    (void)state;
    Error error;
    Results *results;
    Graph *graph;
    assert_ok(results_open(write_sample("lacking.h5"), &results, &error));
    assert_fails(results_read_mask(results, 1, &(Mask){0}, &error), PCCTP_BAD_INPUT, "no mask");
    assert_fails(results_read_graph(results, 0, &graph, &error), PCCTP_BAD_INPUT, "(calm)");
    assert_ok(results_read_graph(results, 3, &graph, &error));
    assert_int_equal(graph->epsg, 32617);
    graph_free(graph);
    results_close(results);
}

static void the_funnel_accounts_for_everything(void **state) {
    (void)state;
    Error error;
    Results *results;
    Funnel funnel = {0};
    assert_ok(results_open(write_sample("funnel.h5"), &results, &error));
    assert_ok(funnel_add(&funnel, &results->tables, &error));
    results_close(results);
    assert_true(funnel.lakes.total == 3 && funnel.lakes.by_fate[FATE_KEPT] == 2);
    assert_string_equal(funnel.lakes.reasons[FATE_FAILED].items[0].reason, "404");
    assert_int_equal(funnel.instances.reasons[FATE_LEFT_OUT].items[0].count, 2);
    assert_int_equal(funnel.planner_failures.items[0].count, 2);
    assert_int_equal(funnel.retryable_lakes, 1);
    funnel_free(&funnel);
}

static void damage_is_reported_and_never_misread(void **state) {
    (void)state;
    Error error;
    Text bytes = {0};
    assert_ok(file_read(write_sample("whole.h5"), 1 << 20, &bytes, &error));
    assert_fails(check_sample(scratch_file("short.h5", bytes.data, bytes.length - 1), &error),
                 PCCTP_BAD_INPUT, "short.h5 is damaged: opening it: truncated file");
    size_t stride = getenv("PCCTP_TEST_LONG") ? 7 : 97;
    int noticed = 0;
    for (size_t at = 8; at < bytes.length; at += stride) {
        char kept = bytes.data[at];
        bytes.data[at] = (char)(kept ^ 1 << at % 8);
        const char *path = scratch_file("flipped.h5", bytes.data, bytes.length);
        if (check_sample(path, &error) != PCCTP_OK) {
            assert_non_null(strstr(error.message, "flipped.h5 is damaged"));
            noticed++;
        }
        bytes.data[at] = kept;
    }
    assert_true(noticed > 50);
    text_free(&bytes);
}

static void an_unfinished_writer_leaves_nothing(void **state) {
    (void)state;
    Error error;
    ResultsWriter *writer;
    const char *folder = scratch_path("empty"), *path = scratch_path("empty/results.h5");
    assert_fails(results_writer_open(path, &header, &writer, &error), PCCTP_IO_FAILED,
                 "No such file or directory");
    assert_ok(file_make_folder(folder, &error));
    assert_ok(results_writer_open(path, &header, &writer, &error));
    results_writer_close(writer);
    assert_int_equal(rmdir(folder), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_reads_back),
        cmocka_unit_test(copied_and_rewritten_lakes_read_back),
        cmocka_unit_test(what_a_row_lacks_is_refused),
        cmocka_unit_test(the_funnel_accounts_for_everything),
        cmocka_unit_test(damage_is_reported_and_never_misread),
        cmocka_unit_test(an_unfinished_writer_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
