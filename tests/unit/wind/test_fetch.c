/* Drawn lakes whose fetch is known. Pixels are 10 m. */
#include "geo/crs.h"
#include "support/painted_mask.h"
#include "support/testing.h"
#include "wind/fetch.h"

typedef struct {
    double m[WIND_DIRECTIONS];
    bool runs_off;
} Fetches;

static Fetches fetches_at(const Mask *mask, int column, int row, double beyond_mask_m) {
    Error error;
    FetchIndex *index;
    Fetches fetches = {0};
    assert_ok(fetch_index_create(mask, 0.1, &index, &error));
    fetches.runs_off = fetch_raise(index, column, row, beyond_mask_m, fetches.m);
    fetch_index_free(index);
    return fetches;
}

/* By PROJ: a metre's step on the grid towards a true bearing, at the middle of the mask. */
static Point step_towards(const Mask *mask, double bearing_deg) {
    Error error;
    Point middle = pixel(mask, mask->grid.width / 2, mask->grid.height / 2), north = middle;
    assert_ok(crs_convert(mask->grid.epsg, EPSG_LON_LAT, &north, 1, &error));
    north.y += 0.001;
    assert_ok(crs_convert(EPSG_LON_LAT, mask->grid.epsg, &north, 1, &error));
    double angle = atan2(north.x - middle.x, north.y - middle.y) + bearing_deg * M_PI / 180;
    return (Point){sin(angle), cos(angle)};
}

static void a_round_lake_is_right_from_each_true_direction(void **state) {
    (void)state;
    /* Grid north is true in the first, and 2 to 3 degrees off it in the others. */
    static const struct {
        double west_m, north_m;
        int epsg;
    } places[] = {{496000, 5034000, 32617},
                  {640000, 7500000, 32617},
                  {330000, 7000000, 32617},
                  {690000, 4000000, 32719}};
    Mask mask = blank_mask(801, 801);
    for (int i = 0; i < 801 * 801; i++) {
        int row = i / 801, column = i % 801;
        mask.probability[i] = hypot(column - 400, row - 400) < 390;
    }
    for (int i = 0; i < COUNT_OF(places); i++) {
        mask.grid = (Grid){801, 801, places[i].west_m, places[i].north_m, 10, places[i].epsg};
        Fetches fetches = fetches_at(&mask, 620, 290, 1e5);
        Point off = {2200, 1100};
        require(!fetches.runs_off);
        for (int direction = 0; direction < WIND_DIRECTIONS; direction++) {
            Point step = step_towards(&mask, 10 * direction);
            double ahead = off.x * step.x + off.y * step.y;
            double chord_m = sqrt(3900.0 * 3900 - off.x * off.x - off.y * off.y + ahead * ahead);
            assert_near(fetches.m[direction], chord_m - ahead, 15);
        }
    }
    mask_free(&mask);
}

static void only_land_that_was_seen_gives_shelter(void **state) {
    (void)state;
    enum { NORTH = 0, EAST = 9, SOUTH = 18, WEST = 27 };
    Mask mask = blank_mask(200, 200);
    mask.grid.west_m = 499000;
    paint(&mask, 0, 10, 190, 200, 1);
    paint(&mask, 95, 60, 105, 61, 0);      /* a thin island */
    paint(&mask, 120, 90, 130, 110, NAN);  /* a cloud */
    paint(&mask, 140, 90, 150, 110, 0.5F); /* a shoal */
    paint(&mask, 0, 180, 200, 200, NAN);   /* the edge of a swath */
    Fetches fetches = fetches_at(&mask, 100, 100, 5000);
    require(fetches.runs_off);
    assert_near(fetches.m[NORTH], 395, 0.1);
    assert_near(fetches.m[EAST], 895, 0.1);
    assert_near(fetches.m[SOUTH], 795 + 5000, 0.1);
    assert_near(fetches.m[WEST], 1005 + 5000, 0.1);
    mask_free(&mask);
}

static void no_line_slips_through_a_diagonal_causeway(void **state) {
    (void)state;
    Mask mask = blank_mask(200, 200);
    paint(&mask, 1, 1, 199, 199, 1);
    for (int i = 0; i < 200; i++)
        paint(&mask, i, i, i + 1, i + 1, 0);
    for (int column = 80; column < 90; column++) {
        Fetches fetches = fetches_at(&mask, column, column + 20, 0);
        for (int direction = 0; direction <= 9; direction++)
            require(fetches.m[direction] > 120 && fetches.m[direction] < 210);
    }
    mask_free(&mask);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_round_lake_is_right_from_each_true_direction),
        cmocka_unit_test(only_land_that_was_seen_gives_shelter),
        cmocka_unit_test(no_line_slips_through_a_diagonal_causeway),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
