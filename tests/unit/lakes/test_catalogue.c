#include "support/testing.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cpl_conv.h>
#include <cpl_string.h>

#include "base/file.h"
#include "geo/tree.h"
#include "support/lake_layers.h"

#define UTM "EPSG:32617"
#define SHAPEFILE "ESRI Shapefile"
/* As in CanVec's .prj files, with no EPSG code. */
#define CSRS                                                                                       \
    "GEOGCS[\"GCS_North_American_1983_CSRS98\",DATUM[\"D_North_American_1983_CSRS98\","            \
    "SPHEROID[\"GRS_1980\",6378137.0,298.257222101]],PRIMEM[\"Greenwich\",0.0],"                   \
    "UNIT[\"Degree\",0.0174532925199433]]"

static Error error;

static LakeCatalogue scan(const LakeOptions *options) {
    LakeCatalogue catalogue;
    assert_ok(lake_catalogue_scan(options, 1, (Stop){0}, &catalogue, &error));
    int64_t accounted = catalogue.entries.count;
    for (int i = 0; i < LAKE_EXCLUSIONS; i++)
        accounted += catalogue.left_out[i];
    assert_int_equal(accounted, catalogue.features_read);
    return catalogue;
}

static void refused(const LakeOptions *options, const char *phrase) {
    LakeCatalogue catalogue;
    assert_int_not_equal(lake_catalogue_scan(options, 1, (Stop){0}, &catalogue, &error), PCCTP_OK);
    if (!strstr(error.message, phrase))
        fail_msg("%s", error.message);
    lake_catalogue_free(&catalogue);
}

static const char *utm_lake(double width_m, double height_m) {
    return diamond(500000, 5e6, width_m, height_m);
}

static void every_feature_is_kept_or_counted(void **state) {
    (void)state;
    const TestFeature features[] = {{"fits", .wkt = utm_lake(1010, 9900)},
                                    {"narrow", .wkt = utm_lake(990, 5000)},
                                    {"long", .wkt = utm_lake(10100, 5000)},
                                    {"line", .wkt = "LINESTRING(0 0,1 1)"},
                                    {"nothing", .wkt = NULL},
                                    {"lost", .wkt = diamond(1e9, 1e9, 2000, 2000)},
                                    {"second", .wkt = utm_lake(2000, 2000)},
                                    {"third", .wkt = utm_lake(3000, 3000)}};
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("sizes.gpkg"), "GPKG", "a", UTM, features, 8));
    options.limit = 2;
    LakeCatalogue catalogue = scan(&options);
    const int64_t expected[LAKE_EXCLUSIONS] = {[LAKE_TOO_SMALL] = 1,
                                               [LAKE_TOO_LARGE] = 1,
                                               [LAKE_NOT_A_POLYGON] = 2,
                                               [LAKE_OFF_THE_MAP] = 1,
                                               [LAKE_PAST_LIMIT] = 1};
    assert_memory_equal(catalogue.left_out, expected, sizeof expected);
    assert_string_equal(catalogue.entries.items[1].id, "second");
    assert_near(catalogue.entries.items[1].box_area_m2, 4e6, 1e4);
    assert_near(loaded_area_km2(&options, &catalogue.entries.items[1]), 2, 0.03);
    assert_int_equal(catalogue.files.count, 1);
    lake_catalogue_free(&catalogue);
    options.min_side_m = 9000;
    refused(&options, "no lake among 8 features; 2 not a polygon");
}

static void repeated_and_empty_ids_become_unique(void **state) {
    (void)state;
    const char *lake = utm_lake(2000, 2000);
    const TestFeature features[] = {{"A", .wkt = lake},
                                    {"A", .wkt = lake},
                                    {"", .wkt = lake},
                                    {"A~2", .wkt = lake},
                                    {" tab\there ", .wkt = lake}};
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("ids.gpkg"), "GPKG", "ponds", UTM, features, 5));
    LakeCatalogue catalogue = scan(&options);
    const char *const expected[] = {"A", "A~2", "ponds-3", "A~2~4", "tab here"};
    for (int i = 0; i < COUNT_OF(expected); i++)
        assert_string_equal(catalogue.entries.items[i].id, expected[i]);
    lake_catalogue_free(&catalogue);

    options.ids = (StringList){(const char *[]){"A~2", "B"}, 1};
    catalogue = scan(&options);
    assert_true(catalogue.entries.count == 1 && catalogue.entries.items[0].pieces[0].feature == 2);
    lake_catalogue_free(&catalogue);
    options.ids.count = 2;
    refused(&options, "the id 'B'");
    options.id_field = "nope";
    refused(&options, "no field 'nope'");
}

static void awkward_polygons_keep_their_area(void **state) {
    (void)state;
    const TestFeature features[] = {
        {"bow tie",
         .wkt = "POLYGON((500000 5e6,502000 5002000,502000 5e6,500000 5002000,500000 5e6))"},
        {"heights", .wkt = "POLYGON Z((510000 5e6 7,512000 5e6 7,512000 5002000 7,510000 5e6 7))"},
        {"overlap",
         .wkt = "MULTIPOLYGON(((520000 5e6,521500 5e6,521500 5001000,520000 5001000,520000 5e6)),"
                "((520500 5e6,522000 5e6,522000 5001000,520500 5001000,520500 5e6)))"},
        {"island",
         .wkt = "POLYGON((530000 5e6,532000 5e6,532000 5001500,530000 5001500,530000 5e6),"
                "(530500 5000200,531500 5000200,531500 5001200,530500 5001200,530500 5000200))"},
        {"round", .wkt = "CURVEPOLYGON(CIRCULARSTRING(540000 5e6,541596 5e6,540000 5e6))"}};
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("odd.gpkg"), "GPKG", "a", UTM, features, 5));
    LakeCatalogue catalogue = scan(&options);
    assert_int_equal(catalogue.entries.count, 5);
    for (int i = 0; i < catalogue.entries.count; i++)
        assert_near(loaded_area_km2(&options, &catalogue.entries.items[i]), 2, 0.02);
    lake_catalogue_free(&catalogue);
}

/* Five files of water, two of which hold the halves of one lake, beside layers of other things. */
static const char *write_canvec_zip(void) {
    const char *folder = scratch_path("canvec_50K_ON_Hydro"), *zip = scratch_path("canvec.zip");
    const TestFeature features[] = {
        {"0123456789abcdef0123456789abcdef", "Lac", 83, diamond(-80.10, 45.44, 0.04, 0.02)},
        {"west", NULL, 83, "POLYGON((-80 45.3,-80 45.32,-80.01 45.31,-80 45.3))"},
        {"east", NULL, 83, "POLYGON((-80 45.3,-79.99 45.31,-80 45.32,-80 45.3))"},
        {"river", NULL, 91, diamond(-81, 46, 0.04, 0.02)},
        {"pond", NULL, 83, diamond(-82, 46, 0.004, 0.002)}};
    assert_ok(file_make_folder(folder, &error));
    for (int i = 0; i < 5; i++)
        write_layer(CPLSPrintf("%s/waterbody_2_%d.shp", folder, i + 1), SHAPEFILE, "a", CSRS,
                    &features[i], 1);
    write_layer(CPLSPrintf("%s/permanent_snow_and_ice_2.shp", folder), SHAPEFILE, "a", CSRS,
                features, 1);
    write_layer(CPLSPrintf("%s/water_linear_flow_1.shp", folder), SHAPEFILE, "a", CSRS,
                &(TestFeature){.wkt = "LINESTRING(-80 45,-81 46)"}, 1);
    Arena arena = {0};
    Tree files = {0};
    assert_ok(tree_list(folder, NULL, &arena, &files, &error));
    for (int i = 0; i < files.count; i++) {
        const char *path = files.items[i].path;
        require(CPLCopyFile(arena_format(&arena, "/vsizip/%s/Hydro/%s", zip, CPLGetFilename(path)),
                            path) == 0);
    }
    free(files.items);
    arena_free(&arena);
    return zip;
}

static void canvec_is_read_as_it_is_downloaded(void **state) {
    (void)state;
    const char *zip = write_canvec_zip();
    LakeOptions options = lake_options_for(zip);
    options.where = "definit = 83";
    LakeCatalogue catalogue = scan(&options);
    assert_int_equal(catalogue.features_read, 5);
    assert_int_equal(catalogue.left_out[LAKE_FILTERED], 1);
    assert_int_equal(catalogue.entries.count, 2);
    assert_string_equal(catalogue.entries.items[0].id, "0123456789abcdef0123456789abcdef");
    assert_int_equal(catalogue.entries.items[1].piece_count, 2); /* each too narrow alone */
    assert_near(loaded_area_km2(&options, &catalogue.entries.items[1]), 1.568 * 2.223 / 2, 0.02);
    assert_int_equal(catalogue.files.count, 1);
    assert_string_equal(catalogue.files.items[0], zip);
    lake_catalogue_free(&catalogue);

    Lake lake;
    options.where = "name_en = 'Lac'";
    assert_ok(lake_read(zip, &options, 1, &lake, &error));
    Point centre = {(lake.points.items[0].x + lake.points.items[2].x) / 2,
                    (lake.points.items[0].y + lake.points.items[2].y) / 2};
    assert_int_equal(lake.epsg, 32617);
    assert_near(point_distance(centre, (Point){571940, 5033354}), 0, 3);
    lake_free(&lake);

    options.where = "water_definition = 83";
    refused(&options, "lakes.where");
    options = lake_options_for(scratch_path("canvec_50K_ON_Hydro"));
    options.layers = (StringList){(const char *[]){"*snow*"}, 1};
    catalogue = scan(&options);
    assert_int_equal(catalogue.features_read, 1);
    assert_int_equal(catalogue.files.count, 4); /* .shp, .shx, .dbf and .prj */
    lake_catalogue_free(&catalogue);
    require(truncate(zip, 700) == 0);
    require(rename(zip, scratch_path("cut.zip")) == 0);
    options = lake_options_for(scratch_path("cut.zip"));
    refused(&options, "cut short");
}

static void a_geodatabase_and_several_files_at_once(void **state) {
    (void)state;
    const TestFeature features[] = {{"lake", NULL, 83, diamond(-80, 45, 0.04, 0.02)},
                                    {"river", NULL, 91, diamond(-81, 45, 0.04, 0.02)}};
    const char *database =
        write_layer(scratch_path("hydro.gdb"), "OpenFileGDB", "waterbody_2", CSRS, features, 2);
    write_layer(database, "OpenFileGDB", "permanent_snow_and_ice_2", CSRS, features, 1);
    LakeOptions options = lake_options_for(database);
    options.where = "water_definition = 83";
    LakeCatalogue catalogue = scan(&options);
    assert_true(catalogue.features_read == 2 && catalogue.entries.count == 1);
    assert_true(catalogue.files.count > 1);
    lake_catalogue_free(&catalogue);

    const char *other = write_layer(scratch_path("other.gpkg"), "GPKG", "a", UTM,
                                    &(TestFeature){"lake", .wkt = utm_lake(2000, 2000)}, 1);
    options = lake_options_for(CPLSPrintf("%s, %s, %s", database, other, other));
    catalogue = scan(&options);
    assert_int_equal(catalogue.entries.count, 3);
    assert_near(loaded_area_km2(&options, &catalogue.entries.items[2]), 2, 0.03);
    lake_catalogue_free(&catalogue);
}

static void pieces_of_a_large_lake_are_not_taken_for_lakes(void **state) {
    (void)state;
    const TestFeature features[] = {
        {"bay", .wkt = "POLYGON((500000 5e6,500000 5002000,498000 5001000,500000 5e6))"},
        {"main", .wkt = "POLYGON((500000 4990000,530000 5e6,500000 5010000,500000 4990000))"},
        {"apart", .wkt = "POLYGON((500000 5020000,500000 5022000,498000 5021000,500000 5020000))"}};
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("cut.gpkg"), "GPKG", "a", UTM, features, 3));
    LakeCatalogue catalogue = scan(&options);
    assert_int_equal(catalogue.entries.count, 1);
    assert_string_equal(catalogue.entries.items[0].id, "apart");
    assert_true(catalogue.left_out[LAKE_JOINED] == 1 && catalogue.left_out[LAKE_TOO_LARGE] == 1);
    lake_catalogue_free(&catalogue);
    options.join_pieces = false;
    catalogue = scan(&options);
    assert_int_equal(catalogue.entries.count, 2);
    lake_catalogue_free(&catalogue);
}

static void a_missing_prj_is_guessed_only_for_degrees(void **state) {
    (void)state;
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("degrees.shp"), SHAPEFILE, "a", NULL,
                                     &(TestFeature){.wkt = diamond(-80, 45, 0.04, 0.02)}, 1));
    LakeCatalogue catalogue = scan(&options);
    assert_near(loaded_area_km2(&options, catalogue.entries.items), 3.153 * 2.223 / 2, 0.03);
    lake_catalogue_free(&catalogue);

    options = lake_options_for(write_layer(scratch_path("metres.shp"), SHAPEFILE, "a", NULL,
                                           &(TestFeature){.wkt = utm_lake(2000, 2000)}, 1));
    refused(&options, "set lakes.crs");
    const char *json = write_layer(scratch_path("metres.geojson"), "GeoJSON", "a", NULL,
                                   &(TestFeature){.wkt = utm_lake(2000, 2000)}, 1);
    options = lake_options_for(CPLSPrintf("%s, %s", options.path.items[0], json));
    options.crs = "EPSG:26917";
    catalogue = scan(&options);
    assert_int_equal(catalogue.entries.count, 2);
    for (int i = 0; i < 2; i++)
        assert_near(loaded_area_km2(&options, &catalogue.entries.items[i]), 2, 0.03);
    lake_catalogue_free(&catalogue);
}

static void names_in_legacy_encodings_become_utf8(void **state) {
    (void)state;
    const char *const spellings[] = {"Lac du C\x9cur-d\x92\xc9t\xe9", "Lac du Cœur-d’Été"};
    for (int variant = 0; variant < 3; variant++) {
        const char *path = scratch_path(CPLSPrintf("names%d.shp", variant));
        write_layer(path, SHAPEFILE, "a", UTM,
                    &(TestFeature){spellings[variant / 2], spellings[variant / 2], 83,
                                   utm_lake(2000, 2000)},
                    1);
        /* The table's language byte: 87 makes GDAL read it as Latin-1. */
        FILE *table = fopen(CPLResetExtension(path, "dbf"), "r+b");
        require(table && fseek(table, 29, SEEK_SET) == 0 &&
                fputc(variant == 1 ? 87 : 0, table) != EOF && fclose(table) == 0);
        LakeOptions options = lake_options_for("");
        Lake lake;
        assert_ok(lake_read(path, &options, 1, &lake, &error));
        assert_string_equal(lake.name, spellings[1]);
        assert_string_equal(lake.id, spellings[1]);
        lake_free(&lake);
    }
}

/* Lake i is i + 2 km wide and 2 km high. */
static void add_geojson(Text *json, const char *const *ids, int count) {
    text_add(json, "{\"type\": \"FeatureCollection\", \"crs\": {\"type\": \"name\", "
                   "\"properties\": {\"name\": \"" UTM "\"}}, \"features\": [");
    for (int i = 0; i < count; i++)
        text_format(
            json,
            "%s{\"type\": \"Feature\", %s \"properties\": {}, \"geometry\": {\"type\": "
            "\"Polygon\", \"coordinates\": [[[5e5, 5e6], [%d, 5e6], [5e5, 5002000], [5e5, 5e6]]]}}",
            i > 0 ? "," : "", ids[i], 502000 + 1000 * i);
    text_add(json, "]}");
}

static void geojson_loads_the_right_lake_however_it_is_saved(void **state) {
    (void)state;
    const char *const ids[] = {"\"id\": 2,", "\"id\": 2,", "", "\"id\": 0,", "\"id\": 1,"};
    Text plain = {0}, marked = {0}, wide = {0};
    add_geojson(&plain, ids, COUNT_OF(ids));
    text_format(&marked, "\xef\xbb\xbf%s", plain.data);
    text_add(&wide, "\xff\xfe");
    for (size_t i = 0; i < plain.length; i++)
        text_add_bytes(&wide, (char[]){plain.data[i], 0}, 2);
    Text *files[] = {&plain, &marked, &wide};
    for (int i = 0; i < COUNT_OF(files); i++) {
        LakeOptions options =
            lake_options_for(scratch_file("saved.geojson", files[i]->data, files[i]->length));
        LakeCatalogue catalogue = scan(&options);
        assert_int_equal(catalogue.entries.count, COUNT_OF(ids));
        for (int lake = 0; lake < COUNT_OF(ids); lake++)
            assert_near(loaded_area_km2(&options, &catalogue.entries.items[lake]), lake + 2, 0.03);
        lake_catalogue_free(&catalogue);
        text_free(files[i]);
    }
}

static void names_are_found_in_national_layers_and_leave_ids_alone(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"GNIS_Name", "", "Mono"},  {"gnis_name", "", "Mono"},
                                           {"LAKENAME_1", "", "Mono"}, {"label", "", ""},
                                           {"label", "LABEL", "Mono"}, {"name", "owner", "State"}};
    LakeOptions options;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *json = CPLSPrintf(
            "{\"type\": \"Feature\", \"properties\": {\"Permanent_Identifier\": \"x\", \"owner\": "
            "\"State\", \"%s\": \"Mono\"}, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": "
            "[[[0, 0], [0.02, 0], [0, 0.02], [0, 0]]]}}",
            cases[i][0]);
        options = lake_options_for(scratch_file("nhd.geojson", json, strlen(json)));
        options.name_field = cases[i][1];
        Lake lake;
        assert_ok(lake_read(options.path.items[0], &options, 1, &lake, &error));
        assert_string_equal(lake.name, cases[i][2]);
        assert_string_equal(lake.id, "nhd-0");
        lake_free(&lake);
    }
    options.name_field = "title";
    refused(&options, "no field 'title' (lakes.name_field)");
}

static void a_cut_shapefile_is_refused(void **state) {
    (void)state;
    const TestFeature features[] = {{"a", .wkt = utm_lake(2000, 2000)},
                                    {"b", .wkt = utm_lake(3000, 3000)}};
    LakeOptions options =
        lake_options_for(write_layer(scratch_path("short.shp"), SHAPEFILE, "a", UTM, features, 2));
    require(truncate(options.path.items[0], 300) == 0);
    refused(&options, "short.shp");
}

static void without_a_path_lakes_are_generated(void **state) {
    (void)state;
    LakeOptions options = lake_options_for("");
    options.limit = 7;
    LakeCatalogue catalogue = scan(&options);
    assert_true(catalogue.generated && catalogue.entries.count == 7);
    assert_string_equal(catalogue.entries.items[6].id, "generated-0007");
    double area_km2 = loaded_area_km2(&options, &catalogue.entries.items[6]);
    assert_true(area_km2 > 0.3 && area_km2 < catalogue.entries.items[6].box_area_m2 / 1e6);
    lake_catalogue_free(&catalogue);
}

static void real_layers_give_their_known_counts(void **state) {
    (void)state;
    const struct {
        const char *path;
        int features, lakes;
    } layers[] = {{"data/lakes/canada-5190.gpkg", 5190, 5190},
                  {"data/lakes/ontario-hydrolakes.gpkg", 497, 96},
                  {"data/formats/canvec", 1, 1}};
    for (int i = 0; i < COUNT_OF(layers); i++) {
        LakeOptions options = lake_options_for(outside_data(layers[i].path));
        LakeCatalogue catalogue = scan(&options);
        assert_int_equal(catalogue.features_read, layers[i].features);
        assert_int_equal(catalogue.entries.count, layers[i].lakes);
        lake_catalogue_free(&catalogue);
    }
    LakeOptions options = lake_options_for("");
    Lake lake;
    assert_ok(lake_read(outside_data("data/formats/canvec"), &options, 1, &lake, &error));
    assert_string_equal(lake.name, "Alta Lake");
    assert_string_equal(lake.id, "b9246efca902496882e6fdcb818248e6");
    lake_free(&lake);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_feature_is_kept_or_counted),
        cmocka_unit_test(repeated_and_empty_ids_become_unique),
        cmocka_unit_test(awkward_polygons_keep_their_area),
        cmocka_unit_test(canvec_is_read_as_it_is_downloaded),
        cmocka_unit_test(a_geodatabase_and_several_files_at_once),
        cmocka_unit_test(pieces_of_a_large_lake_are_not_taken_for_lakes),
        cmocka_unit_test(a_missing_prj_is_guessed_only_for_degrees),
        cmocka_unit_test(names_are_found_in_national_layers_and_leave_ids_alone),
        cmocka_unit_test(names_in_legacy_encodings_become_utf8),
        cmocka_unit_test(geojson_loads_the_right_lake_however_it_is_saved),
        cmocka_unit_test(a_cut_shapefile_is_refused),
        cmocka_unit_test(without_a_path_lakes_are_generated),
        cmocka_unit_test(real_layers_give_their_known_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
