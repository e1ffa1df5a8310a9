#include "water/pass_image.h"

#include "base/arena.h"
#include "geo/raster.h"

#define PASSES_KEY "PCCTP_PASSES"

static bool fill(GDALDatasetH image, const Mask *mask) {
    const Grid *grid = &mask->grid;
    uint8_t *values = NEW(uint8_t, grid->width * grid->height);
    bool done = values && raster_place_on_grid(image, grid);
    GDALSetMetadataItem(image, PASSES_KEY, "0 land, 1 water, 2 unseen", NULL);
    for (int i = 0; i < mask->passes.count; i++)
        GDALSetDescription(GDALGetRasterBand(image, i + 1), mask->passes.items[i].date);
    for (int i = 0; done && i < mask->passes.count; i++) {
        pass_unpack(&mask->passes.items[i], grid->width * grid->height, values);
        done =
            GDALRasterIO(GDALGetRasterBand(image, i + 1), GF_Write, 0, 0, grid->width, grid->height,
                         values, grid->width, grid->height, GDT_Byte, 0, 0) == CE_None;
    }
    free(values);
    return done;
}

bool pass_image_append(const char *path, const Mask *mask) {
    char *creation[] = {(char[]){"APPEND_SUBDATASET=YES"},
                        (char[]){"COMPRESS=DEFLATE"},
                        (char[]){"TILED=YES"},
                        (char[]){"INTERLEAVE=BAND"},
                        (char[]){"PHOTOMETRIC=MINISBLACK"},
                        NULL};
    GDALDatasetH image = GDALCreate(GDALGetDriverByName("GTiff"), path, mask->grid.width,
                                    mask->grid.height, mask->passes.count, GDT_Byte, creation);
    bool done = image && fill(image, mask);
    gdal_close(image);
    return done;
}

static Status read_bands(GDALDatasetH image, Mask *mask, Arena *scratch, Error *error) {
    int count = mask->grid.width * mask->grid.height;
    float *sampled = ARENA_NEW(scratch, float, count);
    uint8_t *values = ARENA_NEW(scratch, uint8_t, count);
    if (!sampled || !values)
        return FAIL_NO_MEMORY(error);
    for (int band = 1; band <= GDALGetRasterCount(image); band++) {
        TRY(raster_sample(image, (BandRequest){.band = band, .classes = true, .no_data = NAN},
                          &mask->grid, sampled, error));
        for (int i = 0; i < count; i++)
            values[i] = sampled[i] == PASS_LAND    ? PASS_LAND
                        : sampled[i] == PASS_WATER ? PASS_WATER
                                                   : PASS_UNSEEN;
        TRY(passes_add(&mask->passes, GDALGetDescription(GDALGetRasterBand(image, band)), band,
                       values, count, error));
    }
    return PCCTP_OK;
}

Status pass_image_read(const char *path, Mask *mask, Error *error) {
    Arena scratch = {0};
    const char *name = arena_format(&scratch, "GTIFF_DIR:2:%s", path);
    GDALDatasetH image = NULL;
    Status status = name ? PCCTP_OK : FAIL_NO_MEMORY(error);
    if (name && gdal_open(name, GDAL_OF_RASTER, &image, &(Error){0}) == PCCTP_OK &&
        GDALGetMetadataItem(image, PASSES_KEY, NULL))
        status = read_bands(image, mask, &scratch, error);
    gdal_close(image);
    arena_free(&scratch);
    return status;
}
