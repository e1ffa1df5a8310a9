#include "support/testing.h"

#include <string.h>

#include "support/simulated_scene.h"
#include "water/mixture.h"
#include "water/threshold.h"

static int code_of(int green, int nir, int scl) {
    uint8_t code;
    ScenePixels pixel = {&(uint8_t){(uint8_t)scl}, &(int16_t){(int16_t)green},
                         &(int16_t){(int16_t)nir}, .offset = ""};
    ndwi_encode(simd_level(), &pixel, (Visibility){1 << SCL_CLOUD, 3000}, 1, &code);
    return code;
}

static void ndwi_is_the_normalised_difference(void **state) {
    (void)state;
    assert_near(ndwi_at(code_of(300, 100, SCL_WATER) + 0.5), 0.5, 0.004);
    assert_near(ndwi_at(code_of(500, 3000, SCL_VEGETATION) + 0.5), -5.0 / 7, 0.004);
    assert_int_equal(code_of(300, 100, SCL_CLOUD), CODE_HIDDEN);
    assert_int_equal(code_of(5000, 5200, SCL_WATER), CODE_HIDDEN);
    assert_int_equal(code_of(5000, 5200, SCL_NO_DATA), CODE_NO_DATA);
    assert_in_range(code_of(3200, 4600, SCL_UNCLASSIFIED), 0, ndwi_edge(0) - 1); /* bright sand */
}

static void dark_and_negative_values_keep_their_sign(void **state) {
    (void)state;
    for (int green = -120; green <= 120; green++) {
        for (int nir = -120; nir <= 120; nir++) {
            int code = code_of(green, nir, SCL_WATER);
            assert_in_range(code, 0, NDWI_BINS - 1);
            assert_true((code >= ndwi_edge(0)) == (green >= nir));
        }
    }
    assert_int_equal(code_of(2999, -INT16_MAX, SCL_WATER), NDWI_BINS - 1);
    assert_int_equal(code_of(-INT16_MAX, INT16_MAX, SCL_WATER), 0);
}

typedef struct {
    SimulatedScene scene;
    Coverage coverage;
    int filled, histogram[CODES];
} Outcome;

static void run_loops(SimdLevel level, int count, Outcome *outcome) {
    Error error;
    SimulatedScene *scene = &outcome->scene;
    assert_ok(simulated_scene_make(scene, &error));
    render_scene(level, &scene->terrain, &scene->sky, &scene->conditions, count, &scene->pixels);
    Random random = {3};
    for (int i = 0; i < count; i += 5) { /* values that the simulator never gives */
        scene->pixels.green[i] = (int16_t)random_bits(&random);
        scene->pixels.nir[i] = (int16_t)random_bits(&random);
        scene->pixels.classes[i] = (uint8_t)random_below(&random, SCL_CLASSES);
    }
    for (int i = 0; i < count; i++)
        scene->merged[i] = i % 3 ? CODE_NO_DATA : (uint8_t)i;
    ndwi_encode(level, &scene->pixels, scene->visibility, count, scene->codes);
    outcome->coverage =
        ndwi_preview(level, scene->pixels.classes, scene->visibility, scene->merged, count);
    outcome->filled = ndwi_fill(level, scene->merged, scene->codes, count);
    ndwi_histogram(level, scene->merged, count, outcome->histogram);
    ndwi_vote(level, scene->merged, 100, count, scene->seen, scene->water);
}

static void every_level_of_vectors_gives_the_same(void **state) {
    (void)state;
    enum { COUNT = 30011 };
    Outcome plain, fast;
    run_loops(SIMD_PORTABLE, COUNT, &plain);
    int histogram[CODES] = {0};
    for (int i = 0; i < COUNT; i++) {
        int code = plain.scene.merged[i];
        histogram[code]++;
        assert_int_equal(plain.scene.seen[i], code < NDWI_BINS);
        assert_int_equal(plain.scene.water[i], code >= 100 && code < NDWI_BINS);
    }
    assert_memory_equal(plain.histogram, histogram, sizeof histogram);
    assert_int_equal(plain.filled, plain.coverage.covered);
    for (SimdLevel level = SIMD_AVX2; level <= simd_level(); level++) {
        run_loops(level, COUNT, &fast);
        assert_memory_equal(fast.scene.pixels.green, plain.scene.pixels.green,
                            COUNT * sizeof(int16_t));
        assert_memory_equal(fast.scene.pixels.nir, plain.scene.pixels.nir, COUNT * sizeof(int16_t));
        assert_memory_equal(fast.scene.codes, plain.scene.codes, COUNT);
        assert_memory_equal(fast.scene.merged, plain.scene.merged, COUNT);
        assert_memory_equal(fast.scene.seen, plain.scene.seen, COUNT * sizeof(uint16_t));
        assert_memory_equal(fast.scene.water, plain.scene.water, COUNT * sizeof(uint16_t));
        assert_memory_equal(fast.histogram, plain.histogram, sizeof histogram);
        assert_true(fast.filled == plain.filled && fast.coverage.hidden == plain.coverage.hidden &&
                    fast.coverage.covered == plain.coverage.covered);
        simulated_scene_free(&fast.scene);
    }
    simulated_scene_free(&plain.scene);
}

static void add_mode(int histogram[CODES], int count, double mean, double deviation) {
    for (int bin = 0; bin < NDWI_BINS; bin++) {
        double distance = (ndwi_at(bin + 0.5) - mean) / deviation, width = ndwi_at(1) - ndwi_at(0);
        histogram[bin] += (int)lround(count * width * exp(-distance * distance / 2) /
                                      (deviation * sqrt(2 * M_PI)));
    }
}

static void the_mixture_recovers_its_parts_from_a_poor_start(void **state) {
    (void)state;
    int inside[CODES] = {0}, around[CODES] = {0};
    add_mode(inside, 100000, 0.3, 0.15);
    add_mode(inside, 100000, -0.5, 0.1);
    add_mode(around, 200000, -0.5, 0.1);
    Mixture mixture;
    assert_true(mixture_fit(around, inside, &mixture));
    assert_near(mixture.water.weight, 0.25, 0.002);
    assert_near(mixture.water.mean, 0.3, 0.002);
    assert_near(mixture.water.deviation, 0.15, 0.002);
    assert_near(mixture.land.mean, -0.5, 0.002);
    /* The root of 0.75 N(x; -0.5, 0.1) = 0.25 N(x; 0.3, 0.15). */
    assert_near(ndwi_at(mixture_first_water_bin(&mixture)), -0.153, 0.005);
}

static Threshold choose(double inside_ndwi, double around_ndwi) {
    int inside[CODES] = {0}, around[CODES] = {0};
    add_mode(inside, 20000, inside_ndwi, 0.04);
    add_mode(around, 20000, around_ndwi, 0.04);
    return threshold_choose(inside, around, &(MaskOptions){.threshold = THRESHOLD_MIXTURE});
}

static void only_water_and_land_are_split(void **state) {
    (void)state;
    Threshold algae = choose(-0.15, -0.65);
    assert_null(algae.remark);
    assert_near(ndwi_at(algae.first_water), -0.4, 0.01);

    const double unsplit[][2] = {{-0.6, -0.6}, {0.5, 0.5}, {-0.35, -0.7}, {0.6, 0.25}, {-0.6, 0.4}};
    for (int i = 0; i < COUNT_OF(unsplit); i++) {
        Threshold threshold = choose(unsplit[i][0], unsplit[i][1]);
        assert_int_equal(threshold.first_water, ndwi_edge(0));
        assert_non_null(strstr(threshold.remark, "mask.fixed_ndwi"));
    }
    Threshold cloud = choose(-0.02, -0.03);
    assert_int_equal(cloud.first_water, -1);
    assert_non_null(strstr(cloud.remark, "one mode"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ndwi_is_the_normalised_difference),
        cmocka_unit_test(dark_and_negative_values_keep_their_sign),
        cmocka_unit_test(every_level_of_vectors_gives_the_same),
        cmocka_unit_test(the_mixture_recovers_its_parts_from_a_poor_start),
        cmocka_unit_test(only_water_and_land_are_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
