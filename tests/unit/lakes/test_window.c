#include "support/testing.h"

#include "lakes/generator.h"
#include "lakes/outline.h"
#include "lakes/window.h"

/* By trying every segment. */
static double true_shore_m(const Lake *lake, Point at) {
    double least = INFINITY;
    bool inside = false;
    for (int ring = 0, i = 1; ring < lake->ring_ends.count; ring++, i++) {
        for (; i < lake->ring_ends.items[ring]; i++) {
            Point a = lake->points.items[i - 1], b = lake->points.items[i];
            double dx = b.x - a.x, dy = b.y - a.y;
            double along =
                fmin(1, fmax(0, ((at.x - a.x) * dx + (at.y - a.y) * dy) / (dx * dx + dy * dy)));
            least = fmin(least, point_distance(at, (Point){a.x + along * dx, a.y + along * dy}));
            inside ^= (a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) / dy * dx;
        }
    }
    return inside ? least : -least;
}

static void distances_match_a_plain_search(void **state) {
    (void)state;
    Error error;
    Lake lake;
    LakeWindow window;
    assert_ok(lake_generate(1, 2, &lake, &error));
    assert_ok(lake_window_make(&lake, 10, 200, 180, &window, &error));
    int width = window.grid.width;
    for (int i = 0; i < width * window.grid.height; i += 13) {
        double truth = true_shore_m(&lake, grid_pixel_centre(&window.grid, i % width, i / width));
        assert_true((window.shore_m[i] > 0) == (truth > 0));
        assert_near(window.shore_m[i], truth, fabs(truth) < 5 ? 0.01 : 2);
    }
    lake_window_free(&window);
    lake_free(&lake);
}

static void the_band_follows_the_outline(void **state) {
    (void)state;
    Error error;
    Point square[] = {{0, 0}, {100, 0}, {100, 100}, {0, 100}, {0, 0}};
    Lake lake = {.points = {square, 5, 5}, .ring_ends = {(int[]){5}, 1, 1}};
    LakeWindow window;
    assert_ok(lake_window_make(&lake, 10, 50, 20, &window, &error));
    assert_int_equal(window.grid.width, 20);
    assert_int_equal(window.inside_count, 100);
    assert_int_equal(window.count, 100 + 4 * 20 + 4 * 3); /* sides, and rounded corners */
    lake_window_free(&window);
}

static void generated_lakes_depend_on_seed_and_number_alone(void **state) {
    (void)state;
    Error error;
    Lake lake, again, other;
    assert_ok(lake_generate(5, 3, &lake, &error));
    assert_ok(lake_generate(6, 3, &other, &error));
    assert_ok(lake_generate(5, 3, &again, &error));
    assert_true(lake.generated);
    assert_string_equal(lake.id, "generated-0003");
    assert_int_equal(generated_lake_number(lake.id), 3);
    assert_int_equal(lake.points.count, again.points.count);
    assert_memory_equal(lake.points.items, again.points.items, lake.points.count * sizeof(Point));
    assert_true(lake.points.items[0].x != other.points.items[0].x);
    lake_free(&lake);
    lake_free(&again);
    lake_free(&other);
}

/* Water within 25 m of land on two opposite sides. */
static bool has_narrows(const LakeWindow *window) {
    int width = window->grid.width;
    for (int i = 0; i < window->inside_count; i++) {
        const float *shore_m = window->shore_m + window->pixels[i];
        if ((shore_m[-2] < 0 && shore_m[2] < 0) ||
            (shore_m[-2 * width] < 0 && shore_m[2 * width] < 0))
            return true;
    }
    return false;
}

static void generated_lakes_have_islands_narrows_and_open_water(void **state) {
    (void)state;
    enum { LAKES = 20 };
    Error error;
    int with_islands = 0, with_narrows = 0, with_open_water = 0;
    for (int number = 1; number <= LAKES; number++) {
        Lake lake;
        LakeWindow window;
        assert_ok(lake_generate(1, number, &lake, &error));
        assert_ok(lake_window_make(&lake, 10, 50, 0, &window, &error));
        float widest_m = 0;
        for (int i = 0; i < window.inside_count; i++)
            widest_m = fmaxf(widest_m, window.shore_m[window.pixels[i]]);
        with_islands += lake.ring_ends.count > 1;
        with_narrows += has_narrows(&window);
        with_open_water += widest_m > 200;
        lake_window_free(&window);
        lake_free(&lake);
    }
    assert_in_range(with_islands, LAKES * 3 / 4, LAKES);
    assert_in_range(with_narrows, LAKES * 3 / 4, LAKES);
    assert_in_range(with_open_water, LAKES * 3 / 4, LAKES);
}

static void an_outline_with_too_many_vertices_is_refused(void **state) {
    (void)state;
    Error error;
    Lake lake = {0};
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing),
                 polygon = OGR_G_CreateGeometry(wkbPolygon),
                 polygons = OGR_G_CreateGeometry(wkbMultiPolygon);
    OGR_G_SetPointCount(ring, LAKE_MOST_VERTICES + 1);
    OGR_G_AddGeometryDirectly(polygon, ring);
    OGR_G_AddGeometryDirectly(polygons, polygon);
    assert_fails(lake_add_union(&lake, polygons, &error), PCCTP_OVER_LIMIT, "2000001 vertices");
    OGR_G_DestroyGeometry(polygons);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_match_a_plain_search),
        cmocka_unit_test(the_band_follows_the_outline),
        cmocka_unit_test(generated_lakes_depend_on_seed_and_number_alone),
        cmocka_unit_test(generated_lakes_have_islands_narrows_and_open_water),
        cmocka_unit_test(an_outline_with_too_many_vertices_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
