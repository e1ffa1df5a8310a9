/* Reading through the shared files, which are opened once for the process and so by the first test.
 */
#include "support/testing.h"

#include <unistd.h>

#include "base/array.h"
#include "base/shared_files.h"
#include "geo/raster.h"

enum { SIDE = 600, EPSG = 32617, WINDOW = 150 };

static const Grid whole = {SIDE, SIDE, 760000, 5034000, 20, EPSG};

static float value_at(int column, int row) {
    return (float)((column * 31 + row * 17) % 5000);
}

static const char *write_tiles(const char *name) {
    static float values[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++)
        values[i] = value_at(i % SIDE, i / SIDE);
    GDALDatasetH floats = grid_as_raster(&whole, values);
    GDALDatasetH image =
        GDALCreate(GDALGetDriverByName("MEM"), "", SIDE, SIDE, 1, GDT_UInt16, NULL);
    double placement[6];
    GDALGetGeoTransform(floats, placement);
    GDALSetGeoTransform(image, placement);
    GDALSetSpatialRef(image, GDALGetSpatialRef(floats));
    require(GDALDatasetCopyWholeRaster(floats, image, NULL, NULL, NULL) == CE_None);
    char *options[] = {(char[]){"REVERSIBLE=YES"}, (char[]){"QUALITY=100"},
                       (char[]){"BLOCKXSIZE=256"}, (char[]){"BLOCKYSIZE=256"}, NULL};
    const char *path = scratch_path(name);
    GDALClose(
        GDALCreateCopy(GDALGetDriverByName("JP2OpenJPEG"), path, image, 0, options, NULL, NULL));
    GDALClose(image);
    GDALClose(floats);
    return path;
}

/* With `emptied`, the file loses its bytes once it is open, so that nothing can be decoded. */
static Status sample(const char *path, Grid grid, bool emptied, float *values, Error *error) {
    GDALDatasetH raster;
    TRY(gdal_open(path, GDAL_OF_RASTER, &raster, error));
    require(GDALGetSpatialRef(raster) && (!emptied || truncate(path, 0) == 0));
    Status status =
        raster_sample(raster, (BandRequest){.band = 1, .no_data = NAN}, &grid, values, error);
    GDALClose(raster);
    return status;
}

static void shared_tiles_give_the_same_bits_on_any_grid(void **state) {
    (void)state;
    Error error;
    Point corner = {764500, 5029500};
    assert_ok(crs_convert(EPSG, EPSG + 1, &corner, 1, &error));
    const Grid grids[] = {
        {WINDOW, WINDOW, 764510, 5029510, 10, EPSG},
        {WINDOW, WINDOW, 764510, 5029510, 20, EPSG}, /* centres on pixels' edges */
        {WINDOW, WINDOW, 764000, 5029000, 60, EPSG}, /* means, and an overhang */
        {WINDOW, WINDOW, corner.x, corner.y, 10, EPSG + 1}};
    static float direct[COUNT_OF(grids)][WINDOW * WINDOW], shared[WINDOW * WINDOW];
    const char *path = write_tiles("same.jp2");
    for (int i = 0; i < COUNT_OF(grids); i++)
        assert_ok(sample(path, grids[i], false, direct[i], &error));
    for (int i = 0; i < WINDOW * WINDOW; i++)
        require(direct[0][i] == value_at((451 + i % WINDOW) / 2, (449 + i / WINDOW) / 2));
    require(shared_files_open((Sharing){scratch_path("shared"), "all", 2, 1}));
    for (int i = 0; i < COUNT_OF(grids); i++) {
        assert_ok(sample(path, grids[i], false, shared, &error));
        assert_memory_equal(shared, direct[i], sizeof shared);
    }
}

static void a_tile_is_decoded_once(void **state) {
    (void)state;
    Error error;
    float values[100];
    const Grid first = {10, 10, 760000, 5034000, 20, EPSG};
    const Grid beside = {10, 10, 764000, 5030000, 20, EPSG},
               far = {10, 10, 768000, 5026000, 20, EPSG};
    assert_ok(sample(write_tiles("once.jp2"), first, false, values, &error));
    assert_ok(sample(scratch_path("once.jp2"), beside, true, values, &error));
    assert_near(values[11], value_at(201, 201), 0);
    assert_fails(sample(write_tiles("once.jp2"), far, true, values, &error), PCCTP_IO_FAILED,
                 "cut short");
}

static void the_oldest_entries_make_room(void **state) {
    (void)state;
    static char bytes[900 << 10];
    shared_file_write(1, bytes, sizeof bytes, SHARE_TO_THE_END);
    for (uint64_t key = 2; key <= 4; key++)
        shared_file_write(key, bytes, sizeof bytes, SHARE_WITHIN_BUDGET);
    for (uint64_t key = 1; key <= 4; key++)
        assert_int_equal(shared_file_read(key, 0, bytes, sizeof bytes), key != 2);
    assert_false(shared_file_read(4, 1, bytes, sizeof bytes));
}

static void clearing_leaves_other_files(void **state) {
    (void)state;
    const char *mine = scratch_file("shared/all.notes.shared", "x", 1);
    shared_files_clear(scratch_path("shared"), "1of2");
    assert_true(shared_file_read(4, 0, &(char){0}, 1));
    shared_files_clear(scratch_path("shared"), NULL);
    assert_false(shared_file_read(4, 0, &(char){0}, 1));
    assert_int_equal(access(mine, F_OK), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shared_tiles_give_the_same_bits_on_any_grid),
        cmocka_unit_test(a_tile_is_decoded_once),
        cmocka_unit_test(the_oldest_entries_make_room),
        cmocka_unit_test(clearing_leaves_other_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
