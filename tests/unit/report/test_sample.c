#include <math.h>

#include "base/array.h"
#include "base/random.h"
#include "pipeline/report/sample.h"
#include "support/testing.h"

static Sample *empty_sample(int resamples) {
    Error error;
    Sample *sample = NULL;
    assert_ok(sample_create(1000, resamples, &sample, &error));
    return sample;
}

static void a_box_has_interpolated_quartiles_and_leaves_outliers_outside(void **state) {
    (void)state;
    const double values[] = {7, 100, 1, NAN, 4, 2, 11, -30, 3};
    Sample *sample = empty_sample(10);
    for (int i = 0; i < COUNT_OF(values); i++)
        sample_add(sample, i / 3, values[i]);
    Description box = sample_describe(sample);
    assert_int_equal(box.count, 8);
    assert_int_equal(box.lakes, 3);
    assert_near(box.mean, 12.25, 0);
    assert_near(box.least, -30, 0);
    assert_near(box.low_whisker, 1, 0);
    assert_near(box.lower_quartile, 1.75, 0);
    assert_near(box.median, 3.5, 0);
    assert_near(box.upper_quartile, 8, 0);
    assert_near(box.high_whisker, 11, 0);
    assert_near(box.most, 100, 0);
    sample_free(sample);
}

static void too_little_data_gives_no_number(void **state) {
    (void)state;
    Sample *sample = empty_sample(10);
    Description nothing = sample_describe(sample);
    assert_true(isnan(nothing.mean) && isnan(nothing.median) && isnan(nothing.high_whisker));

    sample_add(sample, 5, 1);
    sample_add(sample, 5, 3);
    assert_near(sample_describe(sample).median, 2, 0);
    assert_true(isnan(sample_mean_interval(sample).low));
    sample_free(sample);
}

/* Copies of an instance on the same lake are no new evidence. */
static void whole_lakes_are_resampled(void **state) {
    (void)state;
    Sample *once = empty_sample(500), *fivefold = empty_sample(500);
    for (int lake = 0; lake < 40; lake++) {
        sample_add(once, lake, lake * lake);
        for (int copy = 0; copy < 5; copy++)
            sample_add(fivefold, lake, lake * lake);
    }
    Interval expected = sample_mean_interval(once), actual = sample_mean_interval(fivefold);
    assert_true(expected.high > expected.low + 100);
    assert_near(actual.low, expected.low, 1e-9);
    assert_near(actual.high, expected.high, 1e-9);
    sample_free(once);
    sample_free(fivefold);
}

static void intervals_hold_the_true_mean_about_95_times_in_100(void **state) {
    (void)state;
    enum { TRIALS = 600 };
    Sample *sample = empty_sample(400);
    Random random = {7};
    int held = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        sample_clear(sample);
        for (int lake = 0; lake < 80; lake++) {
            double lake_effect = random_normal(&random);
            for (int i = random_below(&random, 5); i >= 0; i--)
                sample_add(sample, lake, lake_effect + 0.3 * random_normal(&random));
        }
        Interval interval = sample_mean_interval(sample);
        held += interval.low < 0 && interval.high > 0;
    }
    assert_in_range(100 * held / TRIALS, 91, 97);
    sample_free(sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_box_has_interpolated_quartiles_and_leaves_outliers_outside),
        cmocka_unit_test(too_little_data_gives_no_number),
        cmocka_unit_test(whole_lakes_are_resampled),
        cmocka_unit_test(intervals_hold_the_true_mean_about_95_times_in_100),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
