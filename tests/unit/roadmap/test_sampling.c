/* Sampled sites, refusals, and masks full of speckle. */
#include "base/random.h"
#include "roadmap/sight.h"
#include "support/painted_mask.h"
#include "support/testing.h"

static Roadmap *open_roadmap(const Mask *mask, RoadmapOptions options) {
    Error error;
    Roadmap *roadmap;
    assert_ok(roadmap_create(mask, &options, (Stop){0}, &roadmap, &error));
    return roadmap;
}

static void sites_spread_evenly_over_the_largest_lake(void **state) {
    (void)state;
    Error error;
    Mask mask = blank_mask(100, 60);
    paint(&mask, 2, 2, 32, 22, 1); /* 600 and 300 pixels, joined */
    paint(&mask, 32, 10, 35, 13, 0.5F);
    paint(&mask, 35, 2, 50, 22, 1);
    paint(&mask, 2, 30, 42, 50, 1); /* 800, alone */
    Roadmap *roadmap = open_roadmap(&mask, default_roadmap_options());
    int in_the_east = 0;
    for (int seed = 0; seed < 300; seed++) {
        Point sites[11], again[11];
        assert_ok(roadmap_sample_sites(roadmap, seed, 10, sites, &error));
        assert_ok(roadmap_sample_sites(roadmap, seed, 10, again, &error));
        assert_memory_equal(sites, again, sizeof sites);
        for (int i = 0; i < COUNT_OF(sites); i++) {
            require(line_stays_on_water(&mask, sites[i], sites[i], 1));
            require(sites[i].y > pixel(&mask, 0, 22).y);
            in_the_east += i > 0 && sites[i].x > pixel(&mask, 33, 0).x;
        }
    }
    assert_near(in_the_east, 1000, 80); /* three standard deviations */
    roadmap_free(roadmap);
    mask_free(&mask);
}

static void a_puddle_holds_one_site_a_pixel(void **state) {
    (void)state;
    Error error;
    Mask mask = blank_mask(3, 1);
    paint(&mask, 0, 0, 3, 1, 1);
    Roadmap *roadmap = open_roadmap(&mask, default_roadmap_options());
    Point sites[4];
    assert_fails(roadmap_sample_sites(roadmap, 1, 3, sites, &error), PCCTP_BAD_INPUT, "too few");
    assert_ok(roadmap_sample_sites(roadmap, 1, 2, sites, &error));
    require(sites[0].x != sites[1].x && sites[1].x != sites[2].x && sites[2].x != sites[0].x);

    Graph *graph;
    sites[1].y += 10;
    assert_fails(
        roadmap_build_graph(roadmap, &(GraphRequest){sites, .site_count = 2}, &graph, &error),
        PCCTP_BAD_INPUT, "site 1 is not on certain water");
    roadmap_free(roadmap);
    mask_free(&mask);
}

static void a_site_ashore_prefers_the_lake_to_a_speck(void **state) {
    (void)state;
    Mask mask = blank_mask(60, 20);
    paint(&mask, 0, 0, 20, 20, 1);
    paint(&mask, 20, 10, 27, 11, 0.5F);
    paint(&mask, 27, 10, 28, 11, 1);
    paint(&mask, 50, 10, 51, 11, 1); /* and this one leads nowhere */
    Roadmap *roadmap = open_roadmap(&mask, default_roadmap_options());
    static const int moves[][2] = {{5, 5}, {26, 19}, {27, 27}, {30, 27}, {49, 27}};
    for (int i = 0; i < COUNT_OF(moves); i++)
        assert_near(point_distance(roadmap_nearest_water(roadmap, pixel(&mask, moves[i][0], 10)),
                                   pixel(&mask, moves[i][1], 10)),
                    0, 0);
    roadmap_free(roadmap);
    mask_free(&mask);
}

static bool always(void *context) {
    (void)context;
    return true;
}

static void bad_settings_and_a_stop_are_reported(void **state) {
    (void)state;
    Error error;
    Roadmap *roadmap;
    Mask mask = random_basins(1, 40, 4);
    RoadmapOptions options = default_roadmap_options();
    assert_fails(roadmap_create(&mask, &options, (Stop){always, NULL}, &roadmap, &error),
                 PCCTP_STOPPED, "stopped");
    options.land_below = 0.95;
    assert_fails(roadmap_create(&mask, &options, (Stop){0}, &roadmap, &error), PCCTP_BAD_INPUT,
                 "graph.land_below (0.95) is above");
    mask_free(&mask);
}

static void a_line_may_not_touch_land_even_at_a_corner(void **state) {
    (void)state;
    Mask mask = blank_mask(10, 10);
    paint(&mask, 0, 0, 10, 10, 0.9F);
    paint(&mask, 5, 4, 6, 5, 0.5F);
    Point corner = pixel(&mask, 0, 0);
    assert_false(line_stays_on_water(&mask, corner, pixel(&mask, 9, 9), 0.9));
    assert_true(line_stays_on_water(&mask, corner, pixel(&mask, 9, 9), 0.5));
    assert_true(line_stays_on_water(&mask, corner, pixel(&mask, 8, 9), 0.9));
    assert_false(line_stays_on_water(&mask, corner, pixel(&mask, 0, 10), 0.1));
    assert_false(line_stays_on_water(&mask, corner, (Point){NAN, 0}, 0.1));
    mask_free(&mask);
}

/* One pixel in six is doubtful, and a channel through a long spit is the one real short cut. */
static void speckle_does_not_crowd_out_a_real_short_cut(void **state) {
    (void)state;
    Error error;
    Mask mask = blank_mask(160, 120);
    Random random = {1};
    for (int i = 0; i < 160 * 120; i++)
        mask.probability[i] = random_below(&random, 6) ? 1 : 0.8F;
    paint(&mask, 70, 0, 90, 30, 1);
    paint(&mask, 78, 0, 82, 100, 0);
    paint(&mask, 78, 14, 82, 17, 0.3F);
    RoadmapOptions options = default_roadmap_options();
    options.most_short_cuts = 5;
    Roadmap *roadmap = open_roadmap(&mask, options);
    const Point sites[] = {roadmap_nearest_water(roadmap, pixel(&mask, 5, 20)),
                           roadmap_nearest_water(roadmap, pixel(&mask, 155, 20))};
    Graph *graph;
    assert_ok(
        roadmap_build_graph(roadmap, &(GraphRequest){sites, .site_count = 2}, &graph, &error));
    assert_paths_are_sound(graph, &mask, &options);
    int channels = 0;
    for (int i = 0; i < graph->edges.count; i++)
        channels += graph->edges.items[i].p_blocked == 0.7;
    assert_int_equal(channels, 1);
    assert_in_range(graph_count_stochastic_of_kind(graph, EDGE_PINCH), 1, 5);
    graph_free(graph);
    roadmap_free(roadmap);
    mask_free(&mask);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sites_spread_evenly_over_the_largest_lake),
        cmocka_unit_test(a_puddle_holds_one_site_a_pixel),
        cmocka_unit_test(a_site_ashore_prefers_the_lake_to_a_speck),
        cmocka_unit_test(bad_settings_and_a_stop_are_reported),
        cmocka_unit_test(a_line_may_not_touch_land_even_at_a_corner),
        cmocka_unit_test(speckle_does_not_crowd_out_a_real_short_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
