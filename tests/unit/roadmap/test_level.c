#include "roadmap/level.h"

#include "graph/causes.h"
#include "support/testing.h"

enum { EDGES = 10, PASSES = 1 << EDGES, WIND_STATES = 48 };

/* Edge i lies in pixel i of a single row. */
static Graph *make_graph(void) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    for (int i = 0; i <= EDGES; i++)
        assert_ok(graph_add_node(graph, (Node){0}, &error));
    for (int i = 0; i < EDGES; i++) {
        const Point path[] = {{10 * i + 2, 5}, {10 * i + 8, 5}};
        assert_ok(graph_add_edge(graph, (Edge){i, i + 1, 6, 0.5, EDGE_PINCH, path, .path_count = 2},
                                 &error));
    }
    return graph;
}

static void too_many_states_are_pooled_alike_in_the_forecast(void **state) {
    (void)state;
    Error error;
    Mask mask = {.grid = {EDGES, 1, 0, 10, 10, 32617}};
    for (int pass = 0; pass < PASSES; pass++) {
        uint8_t values[EDGES];
        for (int i = 0; i < EDGES; i++)
            values[i] = pass >> i & 1 ? PASS_WATER : PASS_LAND;
        assert_ok(passes_add(&mask.passes, "", pass, values, EDGES, &error));
    }
    Graph *graph = make_graph();
    graph->forecast = make_graph();
    const double wind[WIND_STATES] = {1};
    assert_ok(graph_add_cause(graph->forecast, (Cause){"wind", wind, WIND_STATES}, &error));

    assert_ok(level_tie_edges(&mask, 0.1, graph, &error));
    int count = graph->causes.items[0].state_count;
    assert_int_equal(count, MOST_CAUSE_STATES - WIND_STATES);
    double highest = 0, lowest = 0;
    for (int i = 0; i < EDGES; i++) {
        const Edge *edge = &graph->edges.items[i], *expected = &graph->forecast->edges.items[i];
        assert_near(edge->p_blocked, 0.5, 1e-12);
        assert_int_equal(expected->cause, graph_find_cause(graph->forecast, LEVEL_CAUSE));
        assert_memory_equal(edge->p_given, expected->p_given, sizeof(double) * count);
        highest += edge->p_given[0];
        lowest += edge->p_given[count - 1];
    }
    assert_true(highest < 1.5 && lowest > EDGES - 1.5);
    graph_free(graph);
    mask_free(&mask);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(too_many_states_are_pooled_alike_in_the_forecast)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
