#include "support/testing.h"

#include "base/array.h"
#include "geo/crs.h"
#include "geo/footprint.h"
#include "geo/grid_layout.h"

static void longitude_comes_first(void **state) {
    (void)state;
    Error error;
    Point point = {-80.08, 45.45};
    assert_int_equal(utm_epsg(point), 32617);
    assert_ok(crs_convert(EPSG_LON_LAT, 32617, &point, 1, &error));
    assert_near(point.x, 571940, 1);
    assert_near(point.y, 5033354, 1);
    assert_ok(crs_convert(32617, EPSG_LON_LAT, &point, 1, &error));
    assert_near(point.x, -80.08, 1e-9);
    assert_near(point.y, 45.45, 1e-9);
}

static void zones_cover_the_world(void **state) {
    (void)state;
    assert_int_equal(utm_epsg((Point){-180, 10}), 32601);
    assert_int_equal(utm_epsg((Point){179.9, -10}), 32760);
    assert_int_equal(utm_epsg((Point){181, 10}), 32601);
    assert_int_equal(utm_epsg((Point){-78.001, 45}), 32617);
    assert_int_equal(utm_epsg((Point){-77.999, 45}), 32618);
}

static void impossible_places_and_codes_are_named(void **state) {
    (void)state;
    Error error;
    assert_fails(crs_convert(EPSG_LON_LAT, 32617, &(Point){45, -100}, 1, &error), PCCTP_BAD_INPUT,
                 "(45, -100)");
    assert_fails(crs_convert(EPSG_LON_LAT, 99, &(Point){0}, 1, &error), PCCTP_BAD_INPUT, "EPSG:99");
}

static void a_degree_has_its_known_length(void **state) {
    (void)state;
    Point size_m = box_size_m((Box){10, 44.5, 11, 45.5});
    assert_near(size_m.x, 78847, 1);
    assert_near(size_m.y, 111132, 1);
}

static bool covers(const Footprint *footprint, double lon, double lat) {
    Footprint spot = footprint_of((Point[]){{lon, lat}, {lon + 0.01, lat}, {lon, lat + 0.01}}, 3);
    return footprints_meet(footprint, &spot);
}

static void footprints_are_more_than_their_boxes(void **state) {
    (void)state;
    Footprint half = footprint_of((Point[]){{0, 0}, {1, 0}, {0, 1}}, 3);
    assert_true(covers(&half, 0.2, 0.2));
    assert_false(covers(&half, 0.8, 0.8));
}

static void footprints_cross_the_date_line(void **state) {
    (void)state;
    Footprint tile =
        footprint_of((Point[]){{179.5, 51}, {-179.5, 51}, {-179.5, 52}, {179.5, 52}}, 4);
    assert_true(covers(&tile, 179.8, 51.5));
    assert_true(covers(&tile, -179.8, 51.5));
    assert_false(covers(&tile, 0, 51.5));
    assert_false(covers(&tile, -179, 51.5));
}

static void grids_snap_outward_and_are_limited(void **state) {
    (void)state;
    Error error;
    Grid grid;
    assert_ok(grid_around((Point[]){{1003, 2007}, {1096, 2050}}, 2, 32617, 10, 20, &grid, &error));
    assert_true(grid.west_m == 980 && grid.north_m == 2070 && grid.width == 14 && grid.height == 9);
    assert_fails(grid_around((Point[]){{0, 0}, {9e4, 9e4}}, 2, 32617, 10, 0, &grid, &error),
                 PCCTP_OVER_LIMIT, "9000 by 9000");
}

static void the_curve_steps_only_between_neighbours(void **state) {
    (void)state;
    enum { SIDE = 16 };
    const double cell_degrees = 360.0 / 256;
    const uint64_t positions_in_cell = 1 << 24;
    int columns[SIDE * SIDE] = {0}, rows[SIDE * SIDE] = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        int column = i % SIDE, row = i / SIDE;
        Point middle = {-90 + (column + 0.5) * cell_degrees, 45 + (row + 0.5) * cell_degrees};
        uint64_t turn = (position_on_curve(middle) - 1) / positions_in_cell % COUNT_OF(rows);
        columns[turn] = column;
        rows[turn] = row;
    }
    for (int i = 1; i < SIDE * SIDE; i++)
        assert_int_equal(abs(columns[i] - columns[i - 1]) + abs(rows[i] - rows[i - 1]), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(longitude_comes_first),
        cmocka_unit_test(zones_cover_the_world),
        cmocka_unit_test(impossible_places_and_codes_are_named),
        cmocka_unit_test(a_degree_has_its_known_length),
        cmocka_unit_test(footprints_are_more_than_their_boxes),
        cmocka_unit_test(footprints_cross_the_date_line),
        cmocka_unit_test(the_curve_steps_only_between_neighbours),
        cmocka_unit_test(grids_snap_outward_and_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
