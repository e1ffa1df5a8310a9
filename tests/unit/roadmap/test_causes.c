/* Recorded and nested causes, forecasts and sheltered routes. Pixels are 10 m. */
#include "base/random.h"
#include "graph/causes.h"
#include "roadmap/nested.h"
#include "support/painted_mask.h"
#include "support/testing.h"
#include "support/wind_records.h"

#define HEADER "time,speed (m/s),direction (deg)\n"

/* 4 km from west to east, and 800 m wide. */
static Mask long_lake(void) {
    Mask mask = blank_mask(420, 100);
    mask.grid.west_m = 497900;
    paint(&mask, 10, 10, 410, 90, 1);
    return mask;
}

static Graph *build(const Mask *mask, RoadmapOptions options, GraphRequest request) {
    Error error;
    Roadmap *roadmap;
    Graph *graph;
    assert_ok(roadmap_create(mask, &options, (Stop){0}, &roadmap, &error));
    assert_ok(roadmap_build_graph(roadmap, &request, &graph, &error));
    roadmap_free(roadmap);
    if (graph)
        assert_paths_are_sound(graph, mask, &options);
    return graph;
}

/* From shore to shore, 3 km from the west end and 1 km from the east. */
static Graph *cross(const char *rows, const char *changes, bool sheltered_routes) {
    Error error;
    WindRecord *wind;
    assert_ok(wind_from_text(rows, changes, &wind, &error));
    Mask mask = long_lake();
    RoadmapOptions options = default_roadmap_options();
    options.sheltered_routes = sheltered_routes;
    const Point sites[] = {pixel(&mask, 310, 14), pixel(&mask, 310, 85)};
    Graph *graph = build(&mask, options, (GraphRequest){sites, .site_count = 2, .wind = wind});
    mask_free(&mask);
    wind_record_free(wind);
    return graph;
}

/* The limit is passed above 5.36 m/s from the west, 9.31 from the east and 12.0 from the north,
 * where the exposed part ends 200 m short of the lee shore. */
static void an_edge_is_blocked_in_the_hours_whose_waves_pass_the_limit(void **state) {
    (void)state;
    Graph *graph = cross(HEADER "2021-06-07 01:00,5.3,270\n2021-06-07 02:00,5.4,270\n"
                                "2021-06-07 03:00,5.5,270\n2021-06-07 04:00,9.2,90\n"
                                "2021-06-07 05:00,9.4,90\n2021-06-07 06:00,11.8,360\n"
                                "2021-06-07 07:00,12.2,0\n2021-06-07 08:00,0,\n",
                         "", false);
    const Edge *edge = &graph->edges.items[0];
    const Cause *wind = &graph->causes.items[graph_find_cause(graph, "wind")];
    assert_int_equal(edge->kind, EDGE_WINDY);
    assert_near(edge->p_blocked, 4.0 / 8, 1e-12);
    int westerlies = 0;
    for (int i = 0; i < wind->state_count; i++)
        westerlies += wind->weights[i] == 3.0 / 8 && edge->p_given[i] == 2.0 / 3;
    assert_int_equal(westerlies, 1);
    graph_free(graph);
}

static void certain_edges_have_no_cause_and_keep_their_place_in_a_forecast(void **state) {
    (void)state;
    static const char years[] = HEADER "2018-06-07 01:00,1,270\n2019-06-07 01:00,9,270\n"
                                       "2020-06-07 01:00,9,270\n2020-06-07 02:00,1,270\n";
    static const double chances[] = {0, 1, 0.5};
    for (int own = 0; own < 3; own++)
        for (int earlier = 0; earlier < 3; earlier++) {
            Text changes = {0};
            text_format(&changes, "years=%d", 2018 + own);
            if (earlier != own)
                text_format(&changes, ";forecast_years=%d", 2018 + earlier);
            Graph *graph = cross(years, changes.data, true);
            bool is_calm = own == 0 && earlier == 0;
            assert_int_equal(graph->edges.count, is_calm ? 1 : 2);
            assert_int_equal(graph->edges.items[0].kind, is_calm ? EDGE_PLAIN : EDGE_WINDY);
            assert_near(graph->edges.items[0].p_blocked, chances[own], 0);
            assert_int_equal(graph->causes.count, own == 2);
            assert_int_equal(graph->forecast != NULL, earlier != own);
            if (graph->forecast) {
                assert_int_equal(graph->forecast->edges.count, 2);
                assert_near(graph->forecast->edges.items[0].p_blocked, chances[earlier], 0);
                assert_near(graph->forecast->edges.items[1].p_blocked, 0, 0);
                assert_int_equal(graph->forecast->causes.count, earlier == 2);
            }
            graph_free(graph);
            text_free(&changes);
        }
}

static void a_sheltered_route_keeps_near_land_round_the_nearer_end(void **state) {
    (void)state;
    Graph *graph = cross(HEADER "2021-06-07 01:00,9,270\n", "", true);
    const Edge *way_round = &graph->edges.items[1];
    assert_int_equal(way_round->kind, EDGE_PLAIN);
    assert_near(way_round->length_m, 2 * hypot(805, 145) + 420, 25);
    for (int i = 1; i < way_round->path_count; i++)
        for (int step = 0; step <= 100; step++) {
            Point a = way_round->path[i - 1], b = way_round->path[i];
            double x = a.x + (b.x - a.x) * step / 100, y = a.y + (b.y - a.y) * step / 100;
            require(fmin(502000 - x, fmin(5033900 - y, y - 5033100)) < 200);
        }
    graph_free(graph);
}

static void giving_up_early_counts_only_the_edges_that_stay_stochastic(void **state) {
    (void)state;
    Error error;
    WindRecord *wind;
    assert_ok(wind_from_text(HEADER "2021-06-07 01:00,6,270\n2021-06-07 02:00,1,270\n", "", &wind,
                             &error));
    Mask mask = long_lake();
    const Point sites[] = {pixel(&mask, 50, 50), pixel(&mask, 90, 40), pixel(&mask, 120, 60),
                           pixel(&mask, 350, 50)};
    GraphRequest request = {sites, .site_count = 4, .most_stochastic = 3, .wind = wind};
    Graph *graph = build(&mask, default_roadmap_options(), request);
    require(graph);
    assert_int_equal(graph_count_stochastic(graph), 3);
    request.most_stochastic = 2;
    require(!build(&mask, default_roadmap_options(), request));
    graph_free(graph);
    mask_free(&mask);
    wind_record_free(wind);
}

static double chance_of_both(const Graph *graph, const Edge *a, const Edge *b) {
    const Cause *cause = &graph->causes.items[a->cause];
    double chance = 0;
    for (int i = 0; i < cause->state_count; i++)
        chance += cause->weights[i] * a->p_given[i] * (a == b ? 1 : b->p_given[i]);
    return chance;
}

static void nested_edges_keep_their_chances_and_fail_together(void **state) {
    (void)state;
    static const int counts[] = {1, 5, 63, 64, 300};
    for (int i = 0; i < COUNT_OF(counts); i++) {
        Error error;
        Graph *graph;
        assert_ok(graph_create(&graph, &error));
        assert_ok(graph_add_node(graph, (Node){0}, &error));
        double chances[301];
        Random random = {1};
        for (int j = 0; j <= counts[i]; j++) {
            chances[j] = j < counts[i] ? random_unit(&random) : chances[0];
            Edge edge = {.p_blocked = chances[j], .kind = EDGE_PINCH};
            assert_ok(graph_add_edge(graph, edge, &error));
        }
        assert_ok(graph_add_edge(graph, (Edge){.p_blocked = 0.5, .kind = EDGE_WINDY}, &error));
        assert_ok(nest_edges(graph, EDGE_PINCH, "level", &error));
        const Edge *edges = graph->edges.items;
        require(!edges[counts[i] + 1].p_given);
        for (int a = 0; a <= counts[i]; a++) {
            assert_near(edges[a].p_blocked, chances[a], 0);
            for (int b = 0; b <= a; b++)
                assert_near(chance_of_both(graph, &edges[a], &edges[b]),
                            fmin(chances[a], chances[b]),
                            a == b || counts[i] < NESTED_MOST_STATES ? 1e-12 : 0.015);
        }
        graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edge_is_blocked_in_the_hours_whose_waves_pass_the_limit),
        cmocka_unit_test(certain_edges_have_no_cause_and_keep_their_place_in_a_forecast),
        cmocka_unit_test(a_sheltered_route_keeps_near_land_round_the_nearer_end),
        cmocka_unit_test(giving_up_early_counts_only_the_edges_that_stay_stochastic),
        cmocka_unit_test(nested_edges_keep_their_chances_and_fail_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
