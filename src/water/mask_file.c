#include "water/mask_file.h"

#include <string.h>

#include <cpl_vsi.h>

#include "base/array.h"
#include "base/file.h"
#include "geo/grid_layout.h"
#include "water/pass_image.h"
#include "water/probability.h"

#define FORMAT_KEY "PCCTP_MASK_VERSION"
#define FORMAT_VERSION "1"
#define RECORD_KEY "PCCTP_RECORD"

/* Of a raster that is finer than the mask, all of which must be read. */
static const double most_source_pixels = 1e9;

static Status lay_out_grid(GDALDatasetH raster, double pixel_m, Grid *grid, Error *error) {
    if (raster_as_grid(raster, grid) && grid->pixel_m == pixel_m)
        return grid_check_size(grid->width, grid->height, pixel_m, error);
    Point edge[EDGE_POINTS];
    TRY(raster_edge(raster, EPSG_LON_LAT, edge, error));
    Box box = footprint_of(edge, EDGE_POINTS).box;
    Point size_m = box_size_m(box);
    TRY(grid_check_size(size_m.x / pixel_m, size_m.y / pixel_m, pixel_m, error));
    int width = GDALGetRasterXSize(raster), height = GDALGetRasterYSize(raster);
    if ((double)width * height > most_source_pixels)
        return FAIL(error, PCCTP_OVER_LIMIT, "%d by %d pixels is past the limit of %.0f million",
                    width, height, most_source_pixels / 1e6);
    int epsg = utm_epsg((Point){(box.west + box.east) / 2, (box.south + box.north) / 2});
    TRY(raster_edge(raster, epsg, edge, error));
    return grid_around(edge, EDGE_POINTS, epsg, pixel_m, 0, grid, error);
}

static Status read_raster(GDALDatasetH raster, const MaskOptions *options, Mask *mask,
                          Error *error) {
    Status status = lay_out_grid(raster, options->pixel_m, &mask->grid, error);
    if (status != PCCTP_OK) {
        error_prefix(error, "%s", GDALGetDescription(raster));
        return status;
    }
    mask->simulated = raster_is_simulated(raster);
    mask->probability = NEW(float, mask->grid.width * mask->grid.height);
    if (!mask->probability)
        return FAIL_NO_MEMORY(error);
    bool ours = GDALGetMetadataItem(raster, FORMAT_KEY, NULL);
    return probability_sample(&(ProbabilityRaster){raster, .read_whole = true},
                              ours ? SCALE_FRACTION : options->scale, &mask->grid,
                              mask->probability, error);
}

static Status open_mask(const char *path, GDALDatasetH *raster, Error *error) {
    TRY(gdal_open(path, GDAL_OF_RASTER, raster, error));
    const char *version = GDALGetMetadataItem(*raster, FORMAT_KEY, NULL);
    if (!version || strcmp(version, FORMAT_VERSION) == 0)
        return PCCTP_OK;
    error_set(error, "%s: mask format %.20s needs a newer pcctp", path, version);
    gdal_close(*raster);
    return PCCTP_BAD_INPUT;
}

static Status check_for_water(const char *path, const Mask *mask, Error *error) {
    for (int i = 0; i < mask->grid.width * mask->grid.height; i++)
        if (mask->probability[i] > 0)
            return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT,
                "%s holds no water: every pixel is 0 or has no data (as 255 does in bytes)", path);
}

Status mask_read(const char *path, const MaskOptions *options, Mask *mask, Error *error) {
    *mask = (Mask){0};
    GDALDatasetH raster;
    TRY(open_mask(path, &raster, error));
    Status status = read_raster(raster, options, mask, error);
    gdal_close(raster);
    if (status == PCCTP_OK)
        status = check_for_water(path, mask, error);
    if (status != PCCTP_OK)
        mask_free(mask);
    return status;
}

Status mask_read_record(const char *path, MaskRecord *record, Error *error) {
    *record = (MaskRecord){0};
    GDALDatasetH raster;
    TRY(open_mask(path, &raster, error));
    const char *stored = GDALGetMetadataItem(raster, RECORD_KEY, NULL);
    Status status = stored ? mask_record_parse(stored, record, error) : PCCTP_OK;
    if (status != PCCTP_OK)
        error_prefix(error, "%s", path);
    gdal_close(raster);
    return status;
}

static void label(GDALDatasetH raster, const Mask *mask, const char *record) {
    const char *title = mask->simulated ? "SIMULATED water probability" : "water probability";
    GDALRasterBandH band = GDALGetRasterBand(raster, 1);
    GDALSetDescription(band, title);
    GDALSetRasterNoDataValue(band, NAN);
    GDALSetMetadataItem(raster, "TIFFTAG_IMAGEDESCRIPTION", title, NULL);
    GDALSetMetadataItem(raster, FORMAT_KEY, FORMAT_VERSION, NULL);
    GDALSetMetadataItem(raster, SIMULATED_KEY, mask->simulated ? "YES" : "NO", NULL);
    if (record)
        GDALSetMetadataItem(raster, RECORD_KEY, record, NULL);
}

/* Encoding in memory lets file_write do the writing, which is atomic and names a full disk. */
static Status write_geotiff(const char *path, const Mask *mask, const char *record, Error *error) {
    const char *encoded = "/vsimem/pcctp-mask.tif";
    char *creation[] = {(char[]){"COMPRESS=DEFLATE"}, (char[]){"TILED=YES"}, NULL};
    GDALDatasetH raster = grid_as_raster(&mask->grid, mask->probability), copy = NULL;
    CPLErrorReset();
    if (raster) {
        label(raster, mask, record);
        copy = GDALCreateCopy(GDALGetDriverByName("GTiff"), encoded, raster, true, creation, NULL,
                              NULL);
    }
    gdal_close(copy);
    gdal_close(raster);
    bool whole = copy && (mask->passes.count == 0 || pass_image_append(encoded, mask));
    vsi_l_offset size = 0;
    GByte *bytes = VSIGetMemFileBuffer(encoded, &size, true);
    Status status = whole && bytes && !gdal_failed()
                        ? file_write(path, bytes, size, error)
                        : FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot write %s", path);
    VSIFree(bytes);
    return status;
}

Status mask_write(const char *path, const Mask *mask, const MaskRecord *record, Error *error) {
    Text json = {0};
    if (!mask_record_is_empty(record))
        mask_record_format(record, &json);
    Status status = text_status(&json, error);
    if (status == PCCTP_OK)
        status = write_geotiff(path, mask, json.data, error);
    text_free(&json);
    return status;
}
