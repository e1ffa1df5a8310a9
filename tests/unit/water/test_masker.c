/* Masks from simulated scenes, and masks as files. */
#include "support/testing.h"

#include <string.h>

#include "lakes/generator.h"
#include "lakes/window.h"
#include "pipeline/settings/settings.h"
#include "water/mask_file.h"
#include "water/masker.h"

typedef struct {
    Settings settings;
    Lake lake;
    Mask mask;
    MaskRecord record;
} Fixture;

static Error error;

static int set_up(void **state) {
    Fixture *fixture = *state = NEW(Fixture, 1);
    require(fixture);
    assert_ok(settings_init(&fixture->settings, &error));
    assert_ok(lake_generate(1, 1, &fixture->lake, &error));
    return 0;
}

static int tear_down(void **state) {
    Fixture *fixture = *state;
    mask_free(&fixture->mask);
    mask_record_free(&fixture->record);
    lake_free(&fixture->lake);
    settings_free(&fixture->settings);
    free(fixture);
    return 0;
}

static Status make(Fixture *fixture, uint64_t seed, Stop stop) {
    const Settings *settings = &fixture->settings;
    Masker *masker;
    mask_free(&fixture->mask);
    mask_record_free(&fixture->record);
    assert_ok(masker_open(&settings->imagery, &settings->simulator, &settings->mask, stop, &masker,
                          &error));
    Status status =
        masker_make(masker, &fixture->lake, seed, stop, &fixture->mask, &fixture->record, &error);
    masker_close(masker);
    return status;
}

static int count_uncertain(Fixture *fixture) {
    assert_ok(make(fixture, 1, (Stop){0}));
    int count = 0;
    for (int i = 0; i < fixture->mask.grid.width * fixture->mask.grid.height; i++)
        count += fixture->mask.probability[i] >= 0.1 && fixture->mask.probability[i] < 0.9;
    return count;
}

static void a_simulated_mask_shows_its_lake(void **state) {
    Fixture *fixture = *state;
    assert_ok(make(fixture, 1, (Stop){0}));
    assert_true(fixture->mask.simulated);
    assert_int_equal(fixture->record.scenes.count, 15);
    assert_in_range(fixture->record.scenes_used, 3, 14);
    LakeWindow window;
    assert_ok(lake_window_make(&fixture->lake, 10, 200, 180, &window, &error));
    int both = 0, either = 0;
    for (int i = 0; i < window.grid.width * window.grid.height; i++) {
        bool wet = fixture->mask.probability[i] >= 0.5, inside = window.shore_m[i] > 0;
        both += wet && inside;
        either += wet || inside;
        assert_true(window.shore_m[i] >= -180 || fixture->mask.probability[i] == 0);
    }
    assert_true(both > 0.9 * either);
    lake_window_free(&window);
}

static void the_seed_alone_decides_the_scenes(void **state) {
    Fixture *fixture = *state;
    assert_ok(make(fixture, 1, (Stop){0}));
    Mask first = fixture->mask;
    fixture->mask = (Mask){0};
    size_t bytes = sizeof(float) * first.grid.width * first.grid.height;
    assert_ok(make(fixture, 2, (Stop){0}));
    assert_memory_not_equal(fixture->mask.probability, first.probability, bytes);
    assert_ok(make(fixture, 1, (Stop){0}));
    assert_memory_equal(fixture->mask.probability, first.probability, bytes);
    mask_free(&first);
}

static void a_moving_level_and_gentle_shores_widen_the_doubt(void **state) {
    Fixture *fixture = *state;
    int usual = count_uncertain(fixture);
    fixture->settings.simulator.level_sd_m = 1;
    assert_true(count_uncertain(fixture) > 1.5 * usual);
    fixture->settings.simulator.level_sd_m = 0.25;
    fixture->settings.simulator.shore_slope = 0.01;
    assert_true(count_uncertain(fixture) > 1.5 * usual);
}

static bool always(void *context) {
    return context == NULL;
}

static void left_out_and_stopped_are_told_apart(void **state) {
    Fixture *fixture = *state;
    assert_int_equal(make(fixture, 1, (Stop){always, NULL}), PCCTP_STOPPED);
    fixture->settings.simulator.cloud_cover = 0;
    assert_ok(make(fixture, 1, (Stop){0}));
    assert_int_equal(fixture->record.scenes_used, 15);
    fixture->settings.simulator.cloud_cover = 1;
    assert_ok(make(fixture, 1, (Stop){0}));
    assert_string_equal(fixture->record.left_out, "no usable scene");
    assert_null(fixture->mask.probability);
    assert_non_null(strstr(fixture->record.scenes.items[0].skipped, "cloudy: 100%"));
}

static void a_mask_and_its_record_survive_a_file(void **state) {
    Fixture *fixture = *state;
    const char *path = scratch_path("mask.tif");
    assert_ok(make(fixture, 1, (Stop){0}));
    const Mask *mask = &fixture->mask;
    mask->probability[7] = NAN;
    assert_ok(mask_write(path, mask, &fixture->record, &error));
    Mask read;
    MaskRecord record;
    Text stored = {0}, again = {0};
    assert_ok(mask_read(path, &fixture->settings.mask, &read, &error));
    assert_true(read.simulated && read.grid.epsg == mask->grid.epsg &&
                read.grid.width == mask->grid.width && read.grid.west_m == mask->grid.west_m &&
                read.grid.north_m == mask->grid.north_m);
    assert_memory_equal(read.probability, mask->probability,
                        sizeof(float) * read.grid.width * read.grid.height);
    assert_ok(mask_read_record(path, &record, &error));
    assert_int_equal(record.scenes.count, 15);
    mask_record_format(&fixture->record, &stored);
    mask_record_format(&record, &again);
    assert_string_equal(again.data, stored.data);
    mask_record_free(&record);
    mask_free(&read);
    text_free(&stored);
    text_free(&again);
}

static void the_first_mask_format_still_opens(void **state) {
    Fixture *fixture = *state;
    const char *path = "tests/releases/0.1.0/minimal/mask-v1.tif";
    assert_ok(mask_read(path, &fixture->settings.mask, &fixture->mask, &error));
    assert_true(fixture->mask.simulated && fixture->mask.grid.epsg == 32617);
    assert_ok(mask_read_record(path, &fixture->record, &error));
    assert_int_equal(fixture->record.scenes.count, 4);
    mask_record_free(&fixture->record);
    assert_fails(mask_record_parse("{\"version\": 2}", &fixture->record, &error), PCCTP_BAD_INPUT,
                 "newer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_simulated_mask_shows_its_lake, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_seed_alone_decides_the_scenes, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_moving_level_and_gentle_shores_widen_the_doubt, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(left_out_and_stopped_are_told_apart, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_mask_and_its_record_survive_a_file, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_first_mask_format_still_opens, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
