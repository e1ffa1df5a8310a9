#include <string.h>

#include "draw/layout.h"
#include "draw/map.h"
#include "support/painted_mask.h"
#include "support/testing.h"

static Graph *make_graph(const Edge *edges, int edge_count, int node_count) {
    Error error;
    Graph *graph;
    assert_ok(graph_create(&graph, &error));
    for (int i = 0; i < node_count; i++)
        assert_ok(graph_add_node(graph, (Node){.position = {571050 + 100 * i, 5033900}}, &error));
    for (int i = 0; i < edge_count; i++)
        assert_ok(graph_add_edge(graph, edges[i], &error));
    assert_ok(graph_add_target(graph, node_count - 1, &error));
    return graph;
}

static int occurrences(const Text *text, const char *phrase) {
    int count = 0;
    for (const char *at = text_string(text); (at = strstr(at, phrase)); at++)
        count++;
    return count;
}

static void everything_asked_for_is_drawn_and_explained(void **state) {
    (void)state;
    Error error;
    const Edge edges[] = {{0, 1, 100, 0.4, .kind = EDGE_PINCH},
                          {1, 2, 100, 0.1, .kind = EDGE_WINDY},
                          {0, 2, 200, .p_blocked = 1}};
    Graph *graph = make_graph(edges, COUNT_OF(edges), 3);
    graph->has_positions = true;
    Mask mask = blank_mask(40, 20);
    paint(&mask, 2, 2, 38, 18, 1);
    mask.simulated = true;
    const MapMark rock = {pixel(&mask, 9, 9), MAP_ROCK, "rock"};
    const Point route[] = {pixel(&mask, 3, 3), pixel(&mask, 30, 3)};
    Map map = {graph,
               &mask,
               "A & <B>",
               "m2",
               &(MapLine){route, 2, MAP_TRACK, .label = "GPS"},
               1,
               .marks = (MapMark[]){rock, rock},
               .mark_count = 2,
               .edge_labels = (const char *[]){"P1", NULL, "never"},
               .edge_states = (MapEdgeState[]){MAP_EDGE_BLOCKED, 0, 0}};
    Text svg = {0};
    assert_ok(map_draw(&map, &svg, &error));
    static const char *const once[] = {">A &amp; &lt;B&gt;<",
                                       ">Simulated data<",
                                       "id=\"m2-edge-0\" class=\"edge pinch blocked\"",
                                       "id=\"m2-edge-1\" class=\"edge windy\"",
                                       "id=\"m2-node-2\" class=\"node target\"",
                                       "id=\"m2-line-0\" class=\"track\"",
                                       "id=\"m2-overlay\"",
                                       ">P1<",
                                       ">GPS<",
                                       ">rock<",
                                       ">found blocked<",
                                       ">50 m<"};
    for (int i = 0; i < COUNT_OF(once); i++)
        if (occurrences(&svg, once[i]) != 1)
            test_failed(__FILE__, __LINE__, "not there once: %s", once[i]);
    assert_int_equal(occurrences(&svg, "m2-edge-2") + occurrences(&svg, ">safe edge<"), 0);

    graph->epsg = 32618;
    assert_fails(map_draw(&map, &svg, &error), PCCTP_BAD_INPUT, "EPSG:32618");
    text_free(&svg);
    mask_free(&mask);
    graph_free(graph);
}

static void a_path_without_positions_is_laid_out_left_to_right(void **state) {
    (void)state;
    Error error;
    const Edge edges[] = {{0, 2, .length_m = 100}, {2, 1, .length_m = 900}, {1, 3, .length_m = 0}};
    Graph *graph = make_graph(edges, COUNT_OF(edges), 4);
    Point at[4];
    assert_ok(layout_by_lengths(graph, at, &error));
    require(at[0].x < at[2].x && at[2].x < at[1].x);
    require(point_distance(at[2], at[1]) > 2 * point_distance(at[0], at[2]));
    require(point_distance(at[1], at[3]) > 0.05 * point_distance(at[0], at[1]));
    graph_free(graph);
}

static void a_single_node_still_makes_a_map(void **state) {
    (void)state;
    Error error;
    Graph *graph = make_graph(&(Edge){0, 0, .length_m = 5}, 1, 1);
    for (int placed = 0; placed < 2; placed++) {
        Text svg = {0};
        graph->has_positions = placed;
        assert_ok(map_draw(&(Map){.graph = graph}, &svg, &error));
        assert_int_equal(occurrences(&svg, "nan") + occurrences(&svg, "inf"), 0);
        assert_int_equal(occurrences(&svg, "class=\"scale\""), placed);
        text_free(&svg);
    }
    graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_asked_for_is_drawn_and_explained),
        cmocka_unit_test(a_path_without_positions_is_laid_out_left_to_right),
        cmocka_unit_test(a_single_node_still_makes_a_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
