#include <math.h>
#include <string.h>

#include "support/testing.h"
#include "support/wind_records.h"

#define HEADER "time,speed (m/s),direction (deg)\n"
#define NDBC "#YY  MM DD hh mm WDIR WSPD GST\n#yr  mo dy hr mn degT m/s  m/s\n"

/* Each table has one hour that is used: 5 m/s from the east, at 14:00 local time in June 2021. */
static void every_layout_gives_the_same_hour(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {HEADER "2021-06-07 14:00,5,90\n", ""},
        {"\"Date/Time (LST)\",Year,Month,Day,Time (LST),Wind Dir (10s deg),Wind Dir Flag,"
         "Wind Spd (km/h),Wind Spd Flag\n6/7/2021 14:00,2021,06,07,14:00,9,,18,\n"
         "6/7/2021 15:00,2021,06,07,15:00\n",
         ""},
        {"\"Nom\",\"X\"\n\n\"Date/Heure\",\"Dir. du vent (10s deg)\",\"Vit. du vent (km/h)\"\n"
         "\"2021-06-07 14:00\",\"9,00\",\"18,00\"\n",
         ""},
        {NDBC "2021 06 07 19 50 270 9.0 MM\n2021 06 07 19 10 90 5.0 7.0\n"
              "2021 06 07 19 00 999 99.0 99.0\n",
         "utc_offset_h=-5"},
        {"YYYY MM DD hh WD WSPD GST\n2021 06 08 00 90 5.0 7.0\n", "utc_offset_h=-10"},
        {"latitude,longitude,utc_offset_seconds,timezone\n45,-79,7200,X\n\n"
         "time,wind_speed_100m (km/h),wind_speed_10m (km/h),wind_gusts_10m (km/h),"
         "wind_direction_10m (°)\n2021-06-07T15:00,40,18,50,90\n\n"
         "time,wind_speed_10m_max (km/h),wind_direction_10m_dominant (°)\n2021-06-07,60,10\n",
         "utc_offset_h=1"},
        {"Date;Time;Wind speed [kn];Wind direction\n07.06.2021;2:00 PM;9,71922;E\n",
         "date_order=day_first"},
        {"timestamp\twindSpeed\twindDir\n6/7/2021 14:30:00\t11.18468\t9\n",
         "date_order=month_first;speed_unit=mph;direction_unit=tens"},
        {"time,wspd,wdir\nUTC,m s-1,degrees\n2021-06-07T08:30:00,5,90\n", "utc_offset_h=5.5"},
        {"\"Date Time, GMT-04:00\",FF,DD\n2021-06-07 15:00,18 km/h,90\n",
         "utc_offset_h=-5;speed_column=ff;direction_column=DD"},
        {HEADER "2021-06-07T14:00-04:00,5,90\n2021-06-07T14:00-04:00,5,90\n", ""},
        {"time,wind_speed_100m (m/s),direction\n2021-06-07 14:00,6.94748,90\n", ""},
        {"Latitude,UTC Offset Seconds\n45,0\nx," HEADER "#REF!,2021-06-07 19:00,5,90\n# note\n",
         "utc_offset_h=-5"},
        {HEADER "2021-06-07 14:00,4.38653,90\n", "height_m=4"},
    };
    for (int i = 0; i < COUNT_OF(tables); i++) {
        Error error;
        WindRecord *record;
        Text changes = {0};
        text_format(&changes, "hours=14;months=6;years=2021;%s", tables[i][1]);
        assert_ok(wind_from_text(tables[i][0], changes.data, &record, &error));
        assert_int_equal(record->hours.used.count, 1);
        assert_near(record->hours.used.items[0].speed_m_s, 5, 1e-4);
        assert_int_equal(record->hours.used.items[0].direction, 9);
        wind_record_free(record);
        text_free(&changes);
    }
}

static void what_would_take_a_guess_is_refused(void **state) {
    (void)state;
    static const char *const tables[][3] = {
        {"time,speed,direction\n2021-06-07 14:00,5,90\n", "", "set wind.speed_unit"},
        {"time,speed (m/s),direction\n2021-06-07 14:00,5,9\n", "", "set wind.direction_unit"},
        {"time,speed (m/s)\n2021-06-07 14:00,5\n", "", "no directions"},
        {"time,speed (m/s),wind_to_direction\n2021-06-07 14:00,5,90\n", "", "no directions"},
        {HEADER "2021-06-07 14:00,5,\n", "", "no directions"},
        {"time,gust speed (m/s),direction\n2021-06-07 14:00,5,90\n", "", "wind.speed_column"},
        {"time,speed (m/s),speed (kn),dir\n2021-06-07 14:00,5,9,90\n", "", "both \"speed (m/s)\""},
        {HEADER "06/07/2021 14:00,5,90\n", "", "line 2: the date \"06/07/2021 14:00\""},
        {HEADER "2021-02-30 14:00,5,90\n", "", "is not a time"},
        {HEADER "2021-06-07 14:00 EDT,5,90\n", "", "is not a time"},
        {HEADER "2021-06-07,5,90\n", "", "no times of day"},
        {HEADER "2021-06-07 14:00,5,5,90\n", "", "4 fields"},
        {HEADER "2021-06-07 14:00,-5,90\n", "", "no possible wind speed"},
        {HEADER "2021-06-07 14:00,5-7,90\n", "", "not a wind speed"},
        {HEADER "2021-06-07 14:00,5,400\n", "", "from 0 to 360"},
        {HEADER "2021-06-07 14:00,5,90\n2021-06-07 15:00,1", "", "cut short"},
        {HEADER "2021-06-07 14:00,5,90\nMean,5,90\n", "", "line 3"},
        {HEADER "2021-06-07 14:00Z,5,90\n", "hours=8-17", "the record is in UTC"},
        {HEADER "2021-06-07 14:00Z,5,90\n2021-06-07 14:00,5,90\n", "", "wind.utc_offset_h"},
        {HEADER "2021-06-07 14:00,5,90\n", "utc_offset_h=EST", "not a number of hours"},
        {HEADER "2021-06-07 14:00,5,90\n", "months=7", "1 outside wind.months"},
        {HEADER "2021-06-07 14:00,5,90\n", "forecast_years=2021", "after wind.forecast_years"},
        {HEADER "2021-06-07 14:00,5,90\n", "forecast_years=2021;years=2021", "in both"},
        {HEADER "2021-06-07 14:00,5,90\n2021-06-07 15:00,5,90\n"
                "2021-06-07 14:00,7,90\n2021-06-07 15:00,5,180\n",
         "", "one station's"},
    };
    for (int i = 0; i < COUNT_OF(tables); i++) {
        Error error;
        WindRecord *record;
        assert_fails(wind_from_text(tables[i][0], tables[i][1], &record, &error), PCCTP_BAD_INPUT,
                     tables[i][2]);
    }
}

static void every_row_is_accounted_for(void **state) {
    (void)state;
    Error error;
    WindRecord *record;
    assert_ok(wind_from_text(HEADER "2018-06-07 14:00,1,90\n2019-06-07 14:00,2,90\n"
                                    "2020-06-07 14:00,3,90\n2020-06-07 14:30,9,90\n"
                                    "2020-06-07 15:00,,90\n2020-06-07 16:00,5,VRB\n"
                                    "2020-06-07 18:00,9,90\n2020-07-07 14:00,9,90\n",
                             "forecast_years=2019;months=5-6;hours=8-17", &record, &error));
    assert_string_equal(record->notes[1].text,
                        "2, with a mean of 4.00 m/s (1 without a direction); "
                        "for the forecast 1, with a mean of 2.00 m/s");
    assert_string_equal(record->notes[2].text,
                        "1 in an hour that another row stands for, 1 outside the years, "
                        "1 outside wind.months, 1 outside wind.hours, 1 without a speed");
    wind_record_free(record);
}

static double chance_at(const Climate *climate, double fetch_m) {
    double fetches_m[WIND_DIRECTIONS], p_given[WIND_MOST_STATES], chance = 0;
    for (int i = 0; i < WIND_DIRECTIONS; i++)
        fetches_m[i] = fetch_m;
    climate_chances(climate, fetches_m, p_given);
    for (int i = 0; i < climate->state_count; i++)
        chance += climate->weights[i] * p_given[i];
    return chance;
}

static WindRecord *read_outside(const char *path, const char *changes) {
    Error error;
    WindRecord *record;
    WindOptions options = wind_options_with(changes);
    options.path = (StringList){&path, 1};
    assert_ok(wind_record_read(&options, &record, &error));
    return record;
}

static void toronto_islands_junes_have_their_known_figures(void **state) {
    (void)state;
    WindRecord *record = read_outside(outside_data("data/wind/toronto-island"), "months=6");
    require(strstr(record->notes[1].text, "2873, with a mean of 3.76 m/s"));
    assert_near(chance_at(&record->climate, 1000), 0.022, 0.0005);
    assert_near(chance_at(&record->climate, 3000), 0.223, 0.0005);
    assert_near(chance_at(&record->climate, 0), 0, 0);
    wind_record_free(record);
}

static void a_buoys_ten_minute_rows_count_once_an_hour(void **state) {
    (void)state;
    WindRecord *record = read_outside(outside_data("data/wind/formats/44013.txt"), "");
    assert_int_equal(record->hours.used.count, 1094);
    wind_record_free(record);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_hour),
        cmocka_unit_test(what_would_take_a_guess_is_refused),
        cmocka_unit_test(every_row_is_accounted_for),
        cmocka_unit_test(toronto_islands_junes_have_their_known_figures),
        cmocka_unit_test(a_buoys_ten_minute_rows_count_once_an_hour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
