/* The SAFE and STAC parsers. Nothing here opens a link. */
#include "support/testing.h"

#include <string.h>

#include "imagery/link.h"
#include "imagery/safe.h"
#include "imagery/signing.h"
#include "imagery/stac_item.h"

#define PRODUCT(inside)                                                                            \
    "<?xml version='1.0'?><n1:Level-2A_User_Product xmlns:n1='x'><n1:General_Info>"                \
    "<PRODUCT_START_TIME>2019-06-14T16:09:01.024Z</PRODUCT_START_TIME>" inside                     \
    "</n1:General_Info></n1:Level-2A_User_Product>"
#define BASELINE(number) "<PROCESSING_BASELINE>" number "</PROCESSING_BASELINE>"

static Error error;
static Arena arena;

static Scene product(const char *xml) {
    Scene scene = {0};
    assert_ok(safe_parse(xml, strlen(xml), &scene, &arena, &error));
    return scene;
}

static void a_product_s_offset_goes_by_baseline_not_date(void **state) {
    (void)state;
    assert_int_equal(product(PRODUCT(BASELINE("02.12"))).offset, OFFSET_ABSENT);
    assert_int_equal(product(PRODUCT(BASELINE("03.01"))).offset, OFFSET_ABSENT);
    assert_int_equal(product(PRODUCT(BASELINE("04.00"))).offset, OFFSET_PRESENT);
    assert_int_equal(product(PRODUCT(BASELINE("05.00"))).offset, OFFSET_PRESENT);
    assert_int_equal(product(PRODUCT("")).offset, OFFSET_IN_DOUBT);
}

static void a_product_gives_each_band_s_offset_and_its_place(void **state) {
    (void)state;
    Scene scene =
        product(PRODUCT("<SPACECRAFT_NAME>Sentinel-2B</SPACECRAFT_NAME><L><BOA_ADD_OFFSET "
                        "band_id='3'>-3</BOA_ADD_OFFSET>"
                        "<BOA_ADD_OFFSET band_id='2'>-1002</BOA_ADD_OFFSET><BOA_ADD_OFFSET "
                        "band_id='8'>-8</BOA_ADD_OFFSET>"
                        "<BOA_ADD_OFFSET band_id='7'>-1007</BOA_ADD_OFFSET></L><EXT_POS_LIST>45 "
                        "-81 46 -81 46 -80 </EXT_POS_LIST>"));
    assert_true(scene.offset == OFFSET_PRESENT && scene.satellite == 'B');
    assert_true(scene.offsets[BAND_GREEN] == 1002 && scene.offsets[BAND_NIR] == 1007);
    assert_true(scene.footprint.box.west == -81 && scene.footprint.box.north == 46);
    assert_int_equal(scene.moment.second, 58141);
    assert_fails(safe_parse(PRODUCT(""), 90, &scene, &arena, &error), PCCTP_BAD_INPUT,
                 "not whole XML");
}

#define ASSETS(green, nir, scl)                                                                    \
    "\"" green "\": {\"href\": \"g.tif\", \"raster:bands\": [{\"offset\": -0.1}]}, \"" nir         \
    "\": {\"href\": \"n.tif\"}, \"" scl "\": {\"href\": \"s.tif\"}"
#define EARTH_SEARCH ASSETS("green", "nir", "scl")

static const char *item(const char *collection, const char *properties, const char *assets) {
    return arena_format(&arena,
                        "{\"id\": \"x\", \"collection\": \"%s\", \"bbox\": [-81, 45, 0, -80, 46, "
                        "9], \"properties\": "
                        "{\"datetime\": \"2019-06-14T16:09:01Z\", %s}, \"assets\": {%s}}",
                        collection, properties, assets);
}

static Scene first_scene(const char *json, int count) {
    static SceneList list;
    scene_list_free(&list);
    json_t *document;
    assert_ok(stac_load(json, strlen(json), &document, &error));
    require(stac_has_items(document));
    assert_ok(stac_add_items(document, "saved/items.json", &list, &error));
    json_decref(document);
    assert_int_equal(list.scenes.count, count);
    return list.scenes.items[0];
}

static void each_provider_has_its_own_rule(void **state) {
    (void)state;
    const struct {
        const char *collection, *properties, *assets;
        OffsetClaim offset;
    } cases[] = {
        {"sentinel-2-l2a", "\"processing:version\": \"05.00\"",
         ASSETS("B03_20m", "B8A_20m", "SCL_60m") "," ASSETS("B03_10m", "B08_10m", "SCL_20m"),
         OFFSET_PRESENT},
        {"sentinel-2-l2a", "\"processing:version\": \"02.14\"",
         ASSETS("B03_10m", "B08_10m", "SCL_20m"), OFFSET_ABSENT},
        {"sentinel-2-l2a", "\"s2:processing_baseline\": \"04.00\"", ASSETS("B03", "B08", "SCL"),
         OFFSET_PRESENT},
        {"sentinel-2-l2a", "\"s2:processing_baseline\": \"03.00\"", ASSETS("B03", "B08", "SCL"),
         OFFSET_ABSENT},
        {"sentinel-2-l2a",
         "\"s2:processing_baseline\": \"05.09\", \"earthsearch:boa_offset_applied\": true",
         EARTH_SEARCH, OFFSET_ABSENT},
        {"sentinel-2-l2a",
         "\"s2:processing_baseline\": \"05.09\", \"earthsearch:boa_offset_applied\": false",
         EARTH_SEARCH, OFFSET_IN_DOUBT},
        {"sentinel-2-l2a",
         "\"s2:processing_baseline\": \"02.14\", \"earthsearch:boa_offset_applied\": false",
         EARTH_SEARCH, OFFSET_ABSENT},
        {"sentinel-2-c1-l2a", "\"s2:processing_baseline\": \"05.00\"", EARTH_SEARCH,
         OFFSET_PRESENT},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene scene =
            first_scene(item(cases[i].collection, cases[i].properties, cases[i].assets), 1);
        assert_int_equal(scene.state, SCENE_SOUND);
        assert_int_equal(scene.offset, cases[i].offset);
        assert_string_equal(scene.bands[BAND_NIR].path, "saved/n.tif");
        assert_string_equal(scene.bands[BAND_SCL].path, "saved/s.tif");
        assert_true(scene.footprint.box.east == -80 && scene.footprint.box.south == 45);
    }
}

static void items_come_alone_in_arrays_or_in_collections(void **state) {
    (void)state;
    const char *one = item("c", "\"a\": 1", EARTH_SEARCH);
    first_scene(arena_format(&arena, "\xef\xbb\xbf[%s, %s]", one, one), 2);
    first_scene(arena_format(&arena, "{\"features\": [%s, %s, %s]}", one, one, one), 3);
    first_scene(item("c", "\"nodata\": NaN", EARTH_SEARCH), 1);
    json_t *document;
    assert_fails(stac_load(one, 50, &document, &error), PCCTP_BAD_INPUT, "not whole JSON");
    assert_ok(stac_load("{\"features\": []}", 16, &document, &error));
    assert_false(stac_has_items(document));
    json_decref(document);
}

static void unusable_items_say_why(void **state) {
    (void)state;
    Scene scene = first_scene(item("c", "\"a\": 1", ASSETS("green", "nir08", "scl")), 1);
    assert_int_equal(scene.state, SCENE_INCOMPLETE);
    assert_string_equal(scene.problem, "the 10 m band B08 is missing");
    scene = first_scene(item("c", "\"s2:product_uri\": \"S2A_MSIL1C_2019\"", EARTH_SEARCH), 1);
    assert_string_equal(scene.problem, LEVEL_1_PROBLEM);
    scene = first_scene(item("c", "\"a\": 1", "\"green\": {\"href\": \"/vsimem/g.tif\"}"), 1);
    assert_non_null(strstr(scene.problem, "a link is not"));
}

static void links_resolve_as_in_a_browser(void **state) {
    (void)state;
    const char *const cases[][3] = {
        {"http://a.test/x/item.json?k=a/b", "./b.tif", "http://a.test/x/b.tif"},
        {"http://a.test/x/item.json", "/etc/b.tif", "http://a.test/etc/b.tif"},
        {"http://a.test/search?page=1", "?page=2", "http://a.test/search?page=2"},
        {"http://a.test", "search", "http://a.test/search"},
        {"x/item.json", "s3://bucket/b.jp2", "s3://bucket/b.jp2"},
        {"x/item.json", "file:///data/b.tif", "/data/b.tif"},
        {"item.json", "b.tif", "b.tif"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text link = {0};
        link_resolve(cases[i][0], cases[i][1], &link);
        assert_string_equal(link.data, cases[i][2]);
        text_free(&link);
    }
}

static void only_planetary_computer_s_links_are_signed(void **state) {
    (void)state;
    const ImageryOptions options = {0};
    assert_true(link_may_be_signed(&options, "https://sentinel2l2a01.blob.core.windows.net/b.tif"));
    assert_false(link_may_be_signed(&options, "https://a.test/sentinel2.blob.core.windows.net"));
    assert_false(link_may_be_signed(&options, "s3://eodata/b.jp2"));
    assert_true(link_has_live_token("https://a.test/b.tif?sig=1"));
    assert_true(link_has_live_token("https://a.test/b.tif?se=2099-01-01T00%3A00%3A00Z&sig=1"));
    assert_false(link_has_live_token("https://a.test/b.tif?ske=2099-01-01&se=2024-05-01&sig=1"));
    assert_false(link_has_live_token("https://a.test/b.tif?xsig=1"));
}

static void waits_double_up_to_a_minute_and_differ(void **state) {
    (void)state;
    const double expected_s[] = {1, 2, 4, 8, 16, 32, 60, 60};
    for (int tries = 1; tries <= COUNT_OF(expected_s); tries++) {
        double least = INFINITY, most = 0;
        for (int i = 0; i < 10000; i++) {
            double share = backoff_seconds(1, tries) / expected_s[tries - 1];
            least = fmin(least, share);
            most = fmax(most, share);
        }
        assert_near(least, 1.05, 0.05);
        assert_near(most, 1.45, 0.05);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_product_s_offset_goes_by_baseline_not_date),
        cmocka_unit_test(a_product_gives_each_band_s_offset_and_its_place),
        cmocka_unit_test(each_provider_has_its_own_rule),
        cmocka_unit_test(items_come_alone_in_arrays_or_in_collections),
        cmocka_unit_test(unusable_items_say_why),
        cmocka_unit_test(links_resolve_as_in_a_browser),
        cmocka_unit_test(waits_double_up_to_a_minute_and_differ),
        cmocka_unit_test(only_planetary_computer_s_links_are_signed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
