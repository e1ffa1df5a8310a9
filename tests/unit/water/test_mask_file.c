/* Other people's rasters as masks. */
#include "support/testing.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "geo/raster.h"
#include "water/mask_file.h"

static const MaskOptions options = {.pixel_m = 10};
static Error error;
static Mask mask;

/* Of 30 by 30 pixels: 80 in the middle third, 255 in the top row, and otherwise 0. */
static const char *write_percent(const char *name, int epsg, double west, double north,
                                 double pixel_x, double pixel_y) {
    uint8_t values[30][30] = {{0}};
    memset(values[0], 255, 30);
    for (int row = 10; row < 20; row++)
        memset(&values[row][10], 80, 10);
    const char *path = scratch_path(name);
    OGRSpatialReferenceH crs = crs_from_epsg(epsg);
    GDALDatasetH raster = GDALCreate(GDALGetDriverByName("GTiff"), path, 30, 30, 1, GDT_Byte, NULL);
    GDALSetGeoTransform(raster, (double[]){west, pixel_x, 0, north, 0, -pixel_y});
    if (crs)
        GDALSetSpatialRef(raster, crs);
    require(GDALRasterIO(GDALGetRasterBand(raster, 1), GF_Write, 0, 0, 30, 30, values, 30, 30,
                         GDT_Byte, 0, 0) == CE_None);
    gdal_close(raster);
    OSRRelease(crs);
    return path;
}

static double expected_water_m2(const char *path, int epsg) {
    assert_ok(mask_read(path, &options, &mask, &error));
    assert_true(mask.grid.epsg == epsg && mask.grid.pixel_m == 10 && !mask.simulated);
    double sum = 0;
    int unseen = 0;
    for (int i = 0; i < mask.grid.width * mask.grid.height; i++) {
        unseen += isnan(mask.probability[i]) != 0;
        sum += isnan(mask.probability[i]) ? 0 : mask.probability[i];
    }
    assert_true(unseen > 0);
    mask_free(&mask);
    return sum * 100;
}

static void any_system_and_pixel_size_keeps_the_water_s_area(void **state) {
    (void)state;
    assert_near(expected_water_m2(write_percent("own.tif", 32618, 200003, 5e6, 10, 10), 32618),
                0.8 * 100 * 100, 0.1);
    assert_near(expected_water_m2(write_percent("coarse.tif", 26917, 5e5, 5e6, 30, 30), 32617),
                0.8 * 300 * 300, 0.1);
    assert_near(expected_water_m2(write_percent("upside.tif", 32617, 5e5, 5e6, 30, -30), 32617),
                0.8 * 300 * 300, 0.1);
    assert_near(expected_water_m2(write_percent("degrees.tif", 4326, 20, -45, 1e-3, 1e-3), 32734),
                0.8 * 788.3 * 1111.3, 7000);
}

static void finer_pixels_are_averaged(void **state) {
    (void)state;
    assert_ok(mask_read(write_percent("fine.tif", 32617, 500005, 5000005, 1, 1), &options, &mask,
                        &error));
    assert_int_equal(mask.grid.width, 4);
    for (int i = 0; i < 4; i++) /* the water is a quarter of each of the middle four */
        assert_near(mask.probability[5 + i % 2 + i / 2 * 4], 0.2, 1e-6);
    mask_free(&mask);
}

static const char *write_empty(int side, const char *crs, const char *placement) {
    char xml[400];
    snprintf(xml, sizeof xml,
             "<VRTDataset rasterXSize='%d' "
             "rasterYSize='%d'><SRS>%s</SRS><GeoTransform>%s</GeoTransform><VRTRasterBand "
             "dataType='Byte'/></VRTDataset>",
             side, side, crs, placement);
    return scratch_file("empty.vrt", xml, strlen(xml));
}

static void refused(const char *path, Status status, const char *phrase) {
    assert_fails(mask_read(path, &options, &mask, &error), status, phrase);
    assert_non_null(strstr(error.message, path));
    assert_null(mask.probability);
}

static void rasters_past_the_limits_are_refused_unread(void **state) {
    (void)state;
    refused(write_empty(2000000, "EPSG:32617", "5e5,10,0,5e6,0,-10"), PCCTP_OVER_LIMIT,
            "64 million");
    refused(write_empty(40000, "EPSG:4326", "-90,0.00025,0,50,0,-0.00025"), PCCTP_OVER_LIMIT,
            "64 million");
    refused(write_empty(180, "EPSG:4326", "-180,2,0,90,0,-1"), PCCTP_OVER_LIMIT, "64 million");
    refused(write_empty(100000, "EPSG:32617", "5e5,0.01,0,5e6,0,-0.01"), PCCTP_OVER_LIMIT,
            "1000 million");
}

static void what_is_no_mask_is_refused_by_cause(void **state) {
    (void)state;
    refused(write_empty(10, "EPSG:32617", "5e5,10,0,5e6,0,-10"), PCCTP_BAD_INPUT, "no water");
    refused(write_empty(10, "EPSG:4326", "5e5,10,0,5e6,0,-10"), PCCTP_BAD_INPUT,
            "outside its coordinate system");
    refused(write_percent("nowhere.tif", 0, 5e5, 5e6, 10, 10), PCCTP_BAD_INPUT,
            "no coordinate system");
    refused(scratch_file("text.tif", "hello", 5), PCCTP_BAD_INPUT, "not a raster");
    refused(scratch_path("absent.tif"), PCCTP_IO_FAILED, "No such file");
    const char *cut = write_percent("cut.tif", 32617, 5e5, 5e6, 10, 10);
    require(truncate(cut, 800) == 0);
    refused(cut, PCCTP_IO_FAILED, "cut short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_system_and_pixel_size_keeps_the_water_s_area),
        cmocka_unit_test(finer_pixels_are_averaged),
        cmocka_unit_test(rasters_past_the_limits_are_refused_unread),
        cmocka_unit_test(what_is_no_mask_is_refused_by_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
