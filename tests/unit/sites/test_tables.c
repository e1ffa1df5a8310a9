/* Site lists as people and spreadsheets save them. */
#include <string.h>

#include "sites/angle.h"
#include "sites/sites.h"
#include "support/testing.h"

static const SiteOptions defaults = {"", "", "", "", .merge_m = 50};

static void assert_site(const Site *site, const char *name, double lon, double lat) {
    assert_string_equal(site->name, name);
    assert_near(site->lon, lon, 1e-9);
    assert_near(site->lat, lat, 1e-9);
}

static SiteList parse(const char *bytes, size_t size, int count) {
    Error error;
    SiteList list = {0};
    if (sites_parse(bytes, size, &defaults, &list, &error) != PCCTP_OK)
        test_failed(__FILE__, __LINE__, "%s, in:\n%s", error.message, bytes);
    assert_int_equal(list.sites.count, count);
    return list;
}

static void assert_is_the_usual_list(const char *bytes, size_t size) {
    SiteList list = parse(bytes, size, 2);
    assert_site(&list.sites.items[0], "start", -80.08, 45.45);
    assert_site(&list.sites.items[1], "Île", -80.1, 45.5);
    sites_free(&list);
}

static void every_spelling_gives_the_same_list(void **state) {
    (void)state;
    static const char *const files[] = {
        "name,lon,lat\nstart,-80.08,45.45\nÎle,-80.1,45.5",
        "name,lon,lat\nÎle,-80.1,45.5\nstart,-80.08,45.45\n",
        "\xef\xbb\xbfname,lon,lat\r\nstart,-80.08,45.45\r\nÎle,-80.1,45.5\r\n",
        "name,lon,lat\rstart,-80.08,45.45\r\316le,-80.1,45.5\r",
        "sep=;\nNom;Latitude;Longitude\nstart;45,45;-80,08\nÎle;45,5;-80,1\n;;\n",
        "name,lon,lat\n\"start\",\"-80,08\",\"45,45\"\n Île , \"-80,1\" ,\"45,5\",\n",
        "Y\tX\tStation\n45.45\t-80.08\tstart\n\n  \n45.5\t-80.1\tÎle\n",
        "name   lng    lat\nstart  -80.08 45.45\nÎle    -80.1  45.5 \n",
        "name|long|lat\nstart|279.92|45.45\nÎle|279.9|45.5\n",
        "June survey, lon, lat\n\nid;Site;LAT_DD;LON_DD\n1;start;45.45;-80.08\n2;Île;45.5;-80.1",
        "name,lon,lat\n,deg,deg\nstart,-80.08,45.45\n# old,-1,1\nname,lon,lat\nÎle,-80.1,45.5",
        "# name,lon,lat\nstart,-8.008E+01,4.545e1\nÎle,−80.1,+45.5",
        "name;lon;lat\n# was;lat;lon\n# or, lat, lon\nstart;-80.08;45.45\nÎle;-80.1;45.5",
        "```csv\nname,lon,lat\nstart,-80.08,45.45\nÎle,-80.1,45.5\n```\n",
        "Ort,Breite,Länge\nstart,45°27'00\"N,80°04'48\"W\nÎle,N 45 30,W80:06\n",
        "name,Latitude (°N),Longitude (°W)\nstart,45.45,80.08\nÎle,45.5,-80.1\n",
        "locality,decimalLatitude,decimalLongitude\nstart,45.45,-80.08\nÎle,45.5,-80.1\n",
        "x,y,lat error,lat,lon,name\n571940,5033354,3,45.45,-80.08,start\n1,1,1,45.5,-80.1,Île",
        "Lake name,Site,Site lon,Site lat\nNine,start,-80.08,45.45\nNine,Île,-80.1,45.5\n",
        "name,lon,lat,note\nstart,-80.08,45.45,\"two\nlines, \"\"quoted\"\"\"\nÎle,-80.1,45.5",
    };
    for (int i = 0; i < COUNT_OF(files); i++)
        assert_is_the_usual_list(files[i], strlen(files[i]));
    static const uint16_t wide[] =
        u"\ufeffname\tlon\tlat\r\nstart\t-80.08\t45.45\r\nÎle\t-80.1\t45.5";
    assert_is_the_usual_list((const char *)wide, sizeof wide - sizeof wide[0]);
}

static void a_heading_gives_a_sign_only_if_it_names_one_hemisphere(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double sign;
    } cases[] = {
        {"Longitude (W),Latitude (S)\n10,45", -1},
        {"Longitude (west positive),Site's latitude south\n10,45", -1},
        {"Longitude (E/W),Latitude (N/S)\n10,45", 1},
        {"Longitude (west negative),Latitude (+N -S)\n10,45", 1},
        {"Site's longitude,Site’s latitude\n10,45", 1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        SiteList list = parse(cases[i].text, strlen(cases[i].text), 1);
        assert_site(&list.sites.items[0], "start", 10 * cases[i].sign, 45 * cases[i].sign);
        sites_free(&list);
    }
}

static void names_are_filled_in_and_told_apart(void **state) {
    (void)state;
    const char *text =
        "name,lon,lat,note\n,1,2\n#3,3,4\n,5,6\n#3,7,8\nLong Bay,9.5,1.5,lat is rough";
    SiteList list = parse(text, strlen(text), 5);
    assert_site(&list.sites.items[0], "start", 1, 2);
    assert_site(&list.sites.items[1], "#3", 3, 4);
    assert_site(&list.sites.items[2], "site 2", 5, 6);
    assert_site(&list.sites.items[3], "#3 (2)", 7, 8);
    assert_site(&list.sites.items[4], "Long Bay", 9.5, 1.5);
    sites_free(&list);
}

static void doubtful_files_are_refused_with_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "the file is empty"},
        {"name,lon,lat\n", "there are no sites"},
        {"start,-80.08,45.45\n", "no header names a longitude and a latitude"},
        {"name,lat/lon\nstart,45.45 -80.08\n", "no header names"},
        {"name,lon,lat\nstart,-80,08,45,45\n", "line 2: 5 fields, but the header has 3"},
        {"name,lon,lat\r\n\r\na,1,2\r\nb,,2\r\n", "line 4: the longitude is missing"},
        {"name,lon,lat\na,n/a,2\n", "the longitude \"n/a\" is not an angle"},
        {"name,lon,lat\na,45.45,-120.5\n", "are longitude and latitude swapped?"},
        {"name,x,y\na,571940,5033354\n", "projected coordinates"},
        {"name,lon,lat,latitude\na,1,2,3\n", "both \"lat\" and \"latitude\" could be the latitude"},
        {"lat deg,lat min,lon deg,lon min\n45,27,-80,5\n", "could be the longitude"},
        {"name,lon,lat\nstart,1,2\nSTART,3,4\n", "two sites are named \"start\""},
        {"name,lon,lat\n\"a,1,2\nb,3,4\n", "line 2: a quote is opened and never closed"},
        {"name,lon,lat\na,1,2\nb,1,2\nTotal,2,4\n", "looks like a row of sums"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        SiteList list = {0};
        assert_fails(sites_parse(cases[i][0], strlen(cases[i][0]), &defaults, &list, &error),
                     PCCTP_BAD_INPUT, cases[i][1]);
        sites_free(&list);
    }
}

static void sizes_are_limited(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "limit of 201 sites"}, {",", "limit of 1000 columns"}, {"a", "of 200 bytes"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        SiteList list = {0};
        Text text = {0};
        text_add(&text, "name,lon,lat\n");
        for (int copy = 0; copy < 1000; copy++)
            if (i == 0)
                text_format(&text, "%d,1,2\n", copy);
            else
                text_add(&text, cases[i][0]);
        text_add(&text, "a,1,2\n");
        assert_fails(sites_parse(text.data, text.length, &defaults, &list, &error),
                     PCCTP_OVER_LIMIT, cases[i][1]);
        sites_free(&list);
        text_free(&text);
    }
}

static void angles_are_read_in_every_notation(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double degrees;
    } cases[] = {{"45.5", 45.5},
                 {"-,5", -0.5},
                 {"'-45.5", -45.5},
                 {"45.5° S", -45.5},
                 {"45.5s", -45.5},
                 {"south 45.5", -45.5},
                 {"-0°30'", -0.5},
                 {"45º 30,6′ N", 45.51},
                 {"45°30′36″S", -45.51},
                 {"45°30'36''", 45.51},
                 {"45d30m36s", 45.51},
                 {"45d30m36sS", -45.51},
                 {"45 deg 30 min 36 sec N", 45.51},
                 {"45 30 36 s", -45.51},
                 {"-45:30:36.0", -45.51}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        double degrees;
        assert_ok(angle_parse(cases[i].text, AXIS_LAT, false, &degrees, &error));
        assert_near(degrees, cases[i].degrees, 1e-12);
    }
}

static void what_is_not_an_angle_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"nan", "not an angle"},         {"inf", "not an angle"},
        {"0x10", "not an angle"},        {"45.450.123", "not an angle"},
        {"45.5 30", "not an angle"},     {"45°60'", "not an angle"},
        {"45°30\"", "not an angle"},     {"45 30 36 1", "not an angle"},
        {"N 45 N", "not an angle"},      {"--45", "not an angle"},
        {"1e999", "not from -90 to 90"}, {"45.5 W", "is a longitude"},
        {"-45.5 S", "both a minus sign"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        double degrees;
        assert_fails(angle_parse(cases[i][0], AXIS_LAT, false, &degrees, &error), PCCTP_BAD_INPUT,
                     cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_list),
        cmocka_unit_test(a_heading_gives_a_sign_only_if_it_names_one_hemisphere),
        cmocka_unit_test(names_are_filled_in_and_told_apart),
        cmocka_unit_test(doubtful_files_are_refused_with_the_cause),
        cmocka_unit_test(sizes_are_limited),
        cmocka_unit_test(angles_are_read_in_every_notation),
        cmocka_unit_test(what_is_not_an_angle_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
