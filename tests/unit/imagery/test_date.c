#include "support/testing.h"

#include "imagery/scene.h"

static void dates_are_found_in_names_and_metadata(void **state) {
    (void)state;
    const struct {
        const char *text, *date;
        int second;
    } cases[] = {
        {"lake_2021-06-14.tif", "2021-06-14", 0},
        {"T17TNL_20210614T160901_B03_10m", "2021-06-14", 58141},
        {"S2A_17TNL_20210614_0_L2A", "2021-06-14", 0},
        {"20210614160901", "2021-06-14", 58141},
        {"2021:06:14 16:09:01", "2021-06-14", 58141},
        {"2021/6/4/B03.tif", "2021-06-04", 0},
        {"2021-06-14-00_00_2021-06-14-23_59_Sentinel-2_L2A_B03_(Raw)", "2021-06-14", 0},
        {"2021-06-14T16:09:01.024000Z", "2021-06-14", 58141},
        {"2021-06-14T22:00:00.5-04:00", "2021-06-15", 7200},
        {"tile_12345678_2020_02_29", "2020-02-29", 0},
        {"2021-02-29", "", 0},
        {"06-07-2021", "", 0},
        {"id_920210614", "", 0},
        {"202106149", "", 0},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Moment moment = {0};
        char date[DATE_SIZE];
        moment_find(cases[i].text, &moment);
        moment_format_date(moment, date);
        assert_string_equal(date, cases[i].date);
        assert_int_equal(moment.second, cases[i].second);
    }
}

static Moment at(const char *text) {
    Moment moment;
    require(moment_find(text, &moment));
    return moment;
}

static void periods_include_both_ends(void **state) {
    (void)state;
    Error error;
    StringList periods = {(const char *[]){"2021-06-01/2021-06-30", "2022-01-05"}, 2};
    assert_true(periods_hold(periods, at("2021-06-01")));
    assert_true(periods_hold(periods, at("2021-06-30T23:59:00")));
    assert_true(periods_hold(periods, at("2022-01-05")));
    assert_false(periods_hold(periods, at("2021-07-01")));
    assert_fails(period_parse("2021-06-01/2021-06-31", &(Period){0}, &error), PCCTP_BAD_INPUT,
                 "is not a period");
    assert_fails(period_parse("2021-06-02/2021-06-01", &(Period){0}, &error), PCCTP_BAD_INPUT,
                 "ends before");
}

static bool share_pass(const char *first, const char *second) {
    Scene a = {0}, b = {0};
    scene_learn_from_name(&a, first);
    scene_learn_from_name(&b, second);
    return scenes_share_pass(&a, &b);
}

static void a_pass_is_one_satellite_at_one_time(void **state) {
    (void)state;
    assert_true(share_pass("S2A_20210614T160901", "S2A_20210614T162511"));
    assert_true(share_pass("S2A_20210614T235901", "S2A_20210615T000711"));
    assert_true(share_pass("S2A_20210614T160901", "lake_2021-06-14"));
    assert_false(share_pass("S2A_20210614T160901", "S2A_20210614T174901"));
    assert_false(share_pass("S2A_20210614T160901", "S2C_20210614T161901"));
    assert_false(share_pass("2021-06-14", "2021-06-15"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_are_found_in_names_and_metadata),
        cmocka_unit_test(periods_include_both_ends),
        cmocka_unit_test(a_pass_is_one_satellite_at_one_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
