#include <string.h>

#include "base/random.h"
#include "support/testing.h"
#include "tours/christofides.h"
#include "tours/held_karp.h"

static double walk_by_trying_all(DoubleDistances between, int count, int from, uint32_t subset) {
    double best_m = subset ? INFINITY : between[from][count];
    for (uint32_t left = subset; left;) {
        int next = set_pop(&left);
        best_m = fmin(best_m, between[from][next] +
                                  walk_by_trying_all(between, count, next, subset ^ bit(next)));
    }
    return best_m;
}

/* City-block distances between whole-numbered points: a metric that floats hold exactly. */
static void scatter(Random *random, int count, double distance_m[][HELD_KARP_MOST_STOPS + 1]) {
    int x[MOST_TOUR_STOPS], y[MOST_TOUR_STOPS];
    for (int i = 0; i < count; i++) {
        x[i] = random_below(random, 1000);
        y[i] = random_below(random, 1000);
        for (int j = 0; j <= i; j++)
            distance_m[i][j] = distance_m[j][i] = abs(x[i] - x[j]) + abs(y[i] - y[j]);
    }
}

static void every_cell_is_the_best_of_all_orders_at_every_simd_level(void **state) {
    (void)state;
    Random random = {1};
    for (int count = 0; count <= 8; count++) {
        DoubleDistances between = {{0}};
        FloatDistances rough;
        scatter(&random, count + 1, between);
        for (int i = 0; i < HELD_KARP_MOST_STOPS; i++)
            for (int j = 0; j <= HELD_KARP_MOST_STOPS; j++)
                rough[i][j] = (float)between[i][j];
        double *exact_m = NEW(double, held_karp_cells(count));
        float *rough_m = NEW(float, held_karp_cells(count));
        require(exact_m && rough_m);
        for (SimdLevel level = SIMD_PORTABLE; level <= simd_level(); level++) {
            memset(exact_m, 0, sizeof(double) * held_karp_cells(count));
            memset(rough_m, 0, sizeof(float) * held_karp_cells(count));
            held_karp_double(level, count, between, exact_m);
            held_karp_float(level, count, rough, rough_m);
            for (int from = 0; from < count; from++) {
                for (uint32_t subset = 0; subset < bit(count); subset++) {
                    if (subset & bit(from))
                        continue;
                    double best_m = walk_by_trying_all(between, count, from, subset);
                    assert_near(exact_m[held_karp_cell(count, from, subset)], best_m, 0);
                    assert_near(rough_m[held_karp_cell(count, from, subset)], best_m, 0);
                }
            }
        }
        free(exact_m);
        free(rough_m);
    }
}

static void christofides_visits_each_stop_within_half_again_the_best(void **state) {
    (void)state;
    Random random = {2};
    Error error;
    for (int round = 0; round < 300; round++) {
        Stops stops = {.count = 1 + round % 8};
        scatter(&random, stops.count, stops.distance_m);
        int order[MOST_TOUR_STOPS];
        assert_ok(christofides_tour(&stops, order, &error));
        uint32_t seen = 0;
        double length_m = 0;
        for (int i = 0; i < stops.count; i++) {
            seen |= bit(order[i]);
            length_m += stops.distance_m[order[i]][order[(i + 1) % stops.count]];
        }
        require(stops.count >= 1 && stops.count <= 8);
        int last = stops.count - 1;
        require(order[0] == 0 && seen == bit(stops.count) - 1);
        require(length_m <= 1.5 * walk_by_trying_all(stops.distance_m, last, last, bit(last) - 1));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_is_the_best_of_all_orders_at_every_simd_level),
        cmocka_unit_test(christofides_visits_each_stop_within_half_again_the_best),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
