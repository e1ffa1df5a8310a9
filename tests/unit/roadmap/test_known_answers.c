/* Small drawn masks whose graphs can be worked out by hand. Pixels are 10 m. */
#include "support/painted_mask.h"
#include "support/testing.h"

typedef struct {
    Mask mask;
    RoadmapOptions options;
    Graph *graph;
} Scene;

static int set_up(void **state) {
    Scene *scene = *state = NEW(Scene, 1);
    require(scene);
    *scene = (Scene){blank_mask(140, 100), default_roadmap_options(), NULL};
    return 0;
}

static int tear_down(void **state) {
    Scene *scene = *state;
    mask_free(&scene->mask);
    graph_free(scene->graph);
    free(scene);
    return 0;
}

static const Graph *build_sites(Scene *scene, const Point *sites, int count) {
    Error error;
    Roadmap *roadmap;
    graph_free(scene->graph);
    assert_ok(roadmap_create(&scene->mask, &scene->options, (Stop){0}, &roadmap, &error));
    GraphRequest request = {.sites = sites, .site_count = count, .wind_seed = 1};
    assert_ok(roadmap_build_graph(roadmap, &request, &scene->graph, &error));
    roadmap_free(roadmap);
    assert_paths_are_sound(scene->graph, &scene->mask, &scene->options);
    return scene->graph;
}

static const Graph *build(Scene *scene, int column, int row, int target_column, int target_row) {
    const Point sites[] = {pixel(&scene->mask, column, row),
                           pixel(&scene->mask, target_column, target_row)};
    return build_sites(scene, sites, 2);
}

static int pinch_count(const Graph *graph) {
    return graph_count_stochastic_of_kind(graph, EDGE_PINCH);
}

static void assert_has_pinch(const Graph *graph, double length_m, double p_blocked) {
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (edge->kind == EDGE_PINCH && fabs(edge->length_m - length_m) < 1e-9 &&
            edge->p_blocked == p_blocked)
            return;
    }
    test_failed(__FILE__, __LINE__, "no pinch edge of %g m with p = %g", length_m, p_blocked);
}

static const Edge *edge_between_sites(const Graph *graph) {
    for (int i = 0; i < graph->edges.count; i++)
        if (graph->edges.items[i].u == 0 && graph->edges.items[i].v == 1)
            return &graph->edges.items[i];
    test_failed(__FILE__, __LINE__, "no edge joins the two sites");
}

static void paint_two_basins(Scene *scene) {
    paint(&scene->mask, 5, 5, 35, 35, 1);
    paint(&scene->mask, 40, 5, 70, 35, 1);
}

static void a_strait_is_one_edge_down_its_middle(void **state) {
    Scene *scene = *state;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 18, 40, 23, 0.7F);
    paint(&scene->mask, 37, 18, 38, 23, 0.4F);
    const Graph *graph = build(scene, 10, 20, 60, 20);
    assert_int_equal(graph->nodes.count, 4);
    assert_int_equal(graph->edges.count, 3);
    assert_has_pinch(graph, 60, 0.6);
    assert_near(graph->edges.items[1].length_m, 240, 1e-9);
    assert_near(graph->edges.items[2].length_m, 200, 1e-9);
    assert_int_equal(graph->epsg, 32617);
}

static void a_strait_that_no_site_needs_is_dropped(void **state) {
    Scene *scene = *state;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 18, 40, 23, 0.5F);
    const Graph *graph = build(scene, 10, 10, 28, 30);
    assert_int_equal(graph->nodes.count, 2);
    assert_near(edge_between_sites(graph)->length_m, hypot(180, 200), 1e-9);
}

static void a_second_strait_stays_as_a_fall_back(void **state) {
    Scene *scene = *state;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 6, 40, 9, 0.5F);
    paint(&scene->mask, 35, 30, 40, 33, 0.8F);
    const Graph *graph = build(scene, 30, 7, 45, 7);
    assert_int_equal(pinch_count(graph), 2);
    assert_has_pinch(graph, 60, 0.5);
    assert_has_pinch(graph, 60, 0.2);
}

static void straits_in_series_all_stay(void **state) {
    Scene *scene = *state;
    /* The pool between them shrinks from a basin to one pixel. */
    for (int pool = 21; pool > 0; pool -= 4) {
        paint(&scene->mask, 0, 0, 140, 100, 0);
        paint(&scene->mask, 5, 5, 35, 35, 1);
        paint(&scene->mask, 35, 19, 43, 22, 0.3F);
        paint(&scene->mask, 43, 20 - pool / 2, 43 + pool, 21 + pool / 2, 1);
        paint(&scene->mask, 43 + pool, 19, 49 + pool, 22, 0.8F);
        paint(&scene->mask, 49 + pool, 5, 79 + pool, 35, 1);
        const Graph *graph = build(scene, 10, 20, 75, 20);
        assert_int_equal(pinch_count(graph), 2);
        assert_has_pinch(graph, 90, 0.7);
        assert_has_pinch(graph, 70, 0.2);
    }
}

static void short_straits_close_together_are_not_one_cluster(void **state) {
    Scene *scene = *state;
    paint(&scene->mask, 5, 5, 70, 35, 1);
    paint(&scene->mask, 35, 5, 36, 35, 0.5F);
    paint(&scene->mask, 37, 5, 38, 35, 0.6F);
    const Graph *graph = build(scene, 10, 20, 60, 20);
    assert_int_equal(pinch_count(graph), 2);
    assert_has_pinch(graph, 20, 0.5);
    assert_has_pinch(graph, 20, 0.4);
}

static void a_strait_beyond_reach_joins_nothing(void **state) {
    Scene *scene = *state;
    paint(&scene->mask, 5, 5, 70, 35, 1);
    paint(&scene->mask, 30, 5, 39, 35, 0.5F);
    assert_has_pinch(build(scene, 10, 20, 60, 20), 100, 0.5);
    paint(&scene->mask, 30, 5, 40, 35, 0.5F);
    assert_int_equal(build(scene, 10, 20, 60, 20)->edges.count, 0);
}

static void a_lone_candidate_stays_only_as_the_sole_link(void **state) {
    Scene *scene = *state;
    scene->options.cluster_least = 1000;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 6, 40, 9, 0.5F);
    paint(&scene->mask, 35, 30, 40, 33, 0.8F);
    const Graph *graph = build(scene, 30, 7, 45, 7);
    assert_int_equal(pinch_count(graph), 1);
    assert_has_pinch(graph, 60, 0.2);
}

/* A peninsula 50 m wide hangs from the north shore down to row 60. */
static void paint_peninsula(Scene *scene) {
    paint(&scene->mask, 5, 5, 70, 75, 1);
    paint(&scene->mask, 35, 5, 40, 60, 0);
}

static void a_path_rounds_a_peninsula(void **state) {
    Scene *scene = *state;
    paint_peninsula(scene);
    scene->options.shore_margin_m = 0;
    /* Through the centres of the pixels off its two corners. */
    assert_near(edge_between_sites(build(scene, 20, 20, 54, 20))->length_m,
                2 * hypot(140, 400) + 60, 0.01);
    scene->options.shore_margin_m = 15; /* now round those pixels too */
    assert_near(edge_between_sites(build(scene, 20, 20, 54, 20))->length_m,
                2 * hypot(130, 400) + 2 * hypot(10, 10) + 60, 0.01);
}

static void a_channel_through_a_peninsula_stays_only_if_it_saves(void **state) {
    Scene *scene = *state;
    paint_peninsula(scene);
    paint(&scene->mask, 35, 20, 40, 21, 0.25F);
    assert_has_pinch(build(scene, 20, 20, 54, 20), 60, 0.75);
    assert_int_equal(pinch_count(scene->graph), 1);
    assert_int_equal(pinch_count(build(scene, 20, 55, 54, 55)), 0);
    assert_int_equal(pinch_count(build(scene, 20, 20, 20, 55)), 0);
}

static void short_cuts_that_only_save_together_both_stay(void **state) {
    Scene *scene = *state;
    paint(&scene->mask, 5, 5, 70, 75, 1);
    paint(&scene->mask, 30, 5, 33, 60, 0);
    paint(&scene->mask, 36, 5, 39, 60, 0);
    paint(&scene->mask, 30, 10, 33, 12, 0.5F);
    paint(&scene->mask, 36, 10, 39, 12, 0.6F);
    assert_int_equal(pinch_count(build(scene, 28, 40, 40, 40)), 0);
    assert_int_equal(pinch_count(build(scene, 28, 30, 40, 30)), 2);
}

static void a_useless_short_cut_goes_though_a_strait_parts_the_sites(void **state) {
    Scene *scene = *state;
    paint_peninsula(scene);
    paint(&scene->mask, 35, 20, 40, 23, 0.25F);
    paint(&scene->mask, 70, 66, 74, 69, 0.5F);
    paint(&scene->mask, 74, 50, 100, 75, 1);
    assert_int_equal(pinch_count(build(scene, 10, 68, 90, 68)), 1);
    assert_int_equal(pinch_count(build(scene, 20, 10, 90, 68)), 2);
}

static void a_path_takes_the_near_side_of_an_island(void **state) {
    Scene *scene = *state;
    scene->options.shore_margin_m = 0;
    paint(&scene->mask, 5, 5, 75, 45, 1);
    paint(&scene->mask, 29, 14, 51, 32, 0.5F);
    paint(&scene->mask, 30, 15, 50, 31, 0);
    const Graph *graph = build(scene, 10, 25, 69, 25);
    assert_int_equal(graph->edges.count, 1);
    assert_near(edge_between_sites(graph)->length_m, 2 * hypot(185, 65) + 220, 2);
}

static void nothing_squeezes_between_two_corners(void **state) {
    Scene *scene = *state;
    paint(&scene->mask, 5, 5, 25, 25, 1);
    paint(&scene->mask, 25, 25, 45, 45, 1);
    assert_int_equal(build(scene, 10, 10, 40, 40)->edges.count, 0);
    paint(&scene->mask, 25, 24, 26, 25, 0.5F);
    assert_int_equal(pinch_count(build(scene, 10, 10, 40, 40)), 1);
    assert_near(scene->graph->edges.items[0].p_blocked, 0.5, 0);
}

static void unseen_pixels_are_not_crossed(void **state) {
    Scene *scene = *state;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 18, 40, 23, NAN);
    assert_int_equal(build(scene, 10, 20, 60, 20)->edges.count, 0);
}

static void thresholds_hold_in_single_precision(void **state) {
    Scene *scene = *state;
    paint_two_basins(scene);
    paint(&scene->mask, 35, 18, 40, 23, 0.9F);
    assert_near(edge_between_sites(build(scene, 10, 20, 60, 20))->length_m, 500, 1e-9);
    paint(&scene->mask, 35, 18, 40, 23, 0.1F);
    assert_has_pinch(build(scene, 10, 20, 60, 20), 60, 0.9);
    paint(&scene->mask, 35, 18, 40, 23, 0.099F);
    assert_int_equal(build(scene, 10, 20, 60, 20)->edges.count, 0);
}

static void a_wide_bay_is_windy_from_200_m(void **state) {
    Scene *scene = *state;
    paint(&scene->mask, 5, 5, 135, 95, 0.5F); /* which is no shelter */
    paint(&scene->mask, 8, 8, 132, 92, 1);
    assert_int_equal(edge_between_sites(build(scene, 10, 23, 129, 23))->kind, EDGE_PLAIN);
    const Edge *edge = edge_between_sites(build(scene, 10, 24, 129, 24));
    assert_int_equal(edge->kind, EDGE_WINDY);
    assert_near(edge->length_m, 1190, 1e-9);
    require(edge->p_blocked > 0 && edge->p_blocked < 0.3);

    scene->options.wind = WIND_FIXED;
    scene->options.wind_p = 0.05;
    assert_near(edge_between_sites(build(scene, 10, 24, 129, 24))->p_blocked, 0.05, 0);
    scene->options.wind = WIND_NONE;
    assert_int_equal(graph_count_stochastic(build(scene, 10, 24, 129, 24)), 0);
}

static void sites_keep_their_exact_places(void **state) {
    Scene *scene = *state;
    paint_peninsula(scene);
    Point a = pixel(&scene->mask, 34, 20), b = {a.x + 3, a.y - 4}, c = {a.x + 56, a.y + 1};
    const Graph *graph = build_sites(scene, (Point[]){a, b, c, a}, 4);
    assert_int_equal(graph->nodes.count, 4);
    assert_int_equal(graph->targets.count, 3);
    assert_int_equal(graph->edges.count, 6);
    assert_near(graph->edges.items[0].length_m, 5, 1e-6);
    assert_near(graph->edges.items[2].length_m, 0, 0);
}

#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_strait_is_one_edge_down_its_middle),
        SCENE_TEST(a_strait_that_no_site_needs_is_dropped),
        SCENE_TEST(a_second_strait_stays_as_a_fall_back),
        SCENE_TEST(straits_in_series_all_stay),
        SCENE_TEST(short_straits_close_together_are_not_one_cluster),
        SCENE_TEST(a_strait_beyond_reach_joins_nothing),
        SCENE_TEST(a_lone_candidate_stays_only_as_the_sole_link),
        SCENE_TEST(a_path_rounds_a_peninsula),
        SCENE_TEST(a_channel_through_a_peninsula_stays_only_if_it_saves),
        SCENE_TEST(short_cuts_that_only_save_together_both_stay),
        SCENE_TEST(a_useless_short_cut_goes_though_a_strait_parts_the_sites),
        SCENE_TEST(a_path_takes_the_near_side_of_an_island),
        SCENE_TEST(nothing_squeezes_between_two_corners),
        SCENE_TEST(unseen_pixels_are_not_crossed),
        SCENE_TEST(thresholds_hold_in_single_precision),
        SCENE_TEST(a_wide_bay_is_windy_from_200_m),
        SCENE_TEST(sites_keep_their_exact_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
