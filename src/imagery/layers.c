#include "imagery/layers.h"

#include <stdio.h>
#include <string.h>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "imagery/network.h"

#define AXIS_PREFIX "NETCDF_DIM_"

static const char *const date_keys[] = {"ACQUISITION_DATE",
                                        "ACQUISITIONDATETIME",
                                        "PRODUCT_START_TIME",
                                        "SENSING_TIME",
                                        "DATE_ACQUIRED",
                                        "DATETIME",
                                        "DATE",
                                        "time_coverage_start",
                                        NULL};
static const char *const baseline_keys[] = {"PROCESSING_BASELINE", "s2:processing_baseline", NULL};
static const char *const product_keys[] = {
    "PROCESSING_LEVEL",   "PRODUCT_TYPE",  "PRODUCT_URI", "PRODUCT_ID",
    "LANDSAT_PRODUCT_ID", "SPACECRAFT_ID", "platform",    NULL};
static const char *const label_keys[] = {"BANDNAME", "band_name", "long_name", "name", NULL};

typedef struct {
    RasterFile *file;
    const char *path;   /* of the dataset in hand */
    char **subdatasets; /* GDAL's list of the file's variables */
    double pixel_bytes; /* of all layers so far */
} Reader;

static const char *tag(GDALMajorObjectH object, const char *key) {
    const char *value = GDALGetMetadataItem(object, key, NULL);
    if (!value)
        value = GDALGetMetadataItem(object, CPLSPrintf("NC_GLOBAL#%s", key), NULL);
    return value ? value : "";
}

static const char *first_tag(GDALMajorObjectH object, const char *const *keys) {
    while (keys[1] && !*tag(object, *keys))
        keys++;
    return tag(object, *keys);
}

static void read_tags(GDALDatasetH raster, RasterFile *file) {
    moment_find(first_tag(raster, date_keys), &file->taken);
    moment_find(tag(raster, "TIFFTAG_DATETIME"), &file->written);
    file->baseline = baseline_parse(first_tag(raster, baseline_keys));
    for (const char *const *key = product_keys; *key; key++)
        text_format(&file->product_tags, "%s ", tag(raster, *key));
}

/* GDAL gives a band's place on each further axis as NETCDF_DIM_time=18792, and the axis's units as
 * the dataset's time#units. */
static bool find_time_on_axis(GDALDatasetH raster, GDALRasterBandH band, Moment *moment) {
    for (char **item = GDALGetMetadata(band, NULL); item && *item; item++) {
        const char *axis = *item + strlen(AXIS_PREFIX), *value = strchr(*item, '=');
        if (strncmp(*item, AXIS_PREFIX, strlen(AXIS_PREFIX)) != 0 || !value)
            continue;
        char key[128];
        snprintf(key, sizeof key, "%.*s#units", (int)(value - axis), axis);
        if (moment_from_count(CPLAtof(value + 1), tag(raster, key), moment))
            return true;
    }
    return false;
}

/* When GDAL writes named bands as variables, it adds each one's number: B03 becomes B031.
 * Unnamed ones are Band1, Band2 and so on. */
static int variable_name_length(const char *variable, const char *long_name) {
    const char *prefix = "GDAL Band Number ";
    size_t length = strlen(variable);
    if (strncmp(long_name, prefix, strlen(prefix)) == 0 && !STARTS_WITH(variable, "Band")) {
        const char *number = long_name + strlen(prefix);
        size_t digits = strlen(number);
        if (length >= digits + strlen("B3") && strcmp(variable + length - digits, number) == 0)
            length -= digits;
    }
    return (int)length;
}

static const char *label_of(GDALRasterBandH band, Arena *arena) {
    const char *description = GDALGetDescription(band), *variable = tag(band, "NETCDF_VARNAME");
    if (*description || !*variable)
        return arena_format(arena, "%s", *description ? description : first_tag(band, label_keys));
    return arena_format(arena, "%.*s", variable_name_length(variable, tag(band, "long_name")),
                        variable);
}

/* Judged by a patch in the middle. */
static bool is_off_or_on(GDALRasterBandH band) {
    enum { SIDE = 128 };
    float values[SIDE * SIDE];
    int width = GDALGetRasterBandXSize(band), height = GDALGetRasterBandYSize(band);
    int columns = width < SIDE ? width : SIDE, rows = height < SIDE ? height : SIDE;
    if (GDALRasterIO(band, GF_Read, (width - columns) / 2, (height - rows) / 2, columns, rows,
                     values, columns, rows, GDT_Float32, 0, 0) != CE_None)
        return false;
    for (const float *value = values; value < values + columns * rows; value++)
        if (*value > 0 && *value != 1 && *value != UINT8_MAX && *value != UINT16_MAX)
            return false;
    return true;
}

static Status locate(GDALDatasetH raster, Layer *layer, Arena *arena, Error *error) {
    Point *edge = ARENA_NEW(arena, Point, EDGE_POINTS);
    Error problem;
    if (!edge)
        return FAIL_NO_MEMORY(error);
    if (raster_edge(raster, EPSG_LON_LAT, edge, &problem) == PCCTP_OK) {
        layer->footprint = footprint_of(edge, EDGE_POINTS);
        layer->pixel_m = round(box_size_m(layer->footprint.box).x / GDALGetRasterXSize(raster));
        return PCCTP_OK;
    }
    /* A file that is cut short can open, and lack only its georeferencing. */
    TRY(raster_check_end(raster, error));
    layer->problem = arena_format(arena, "%s", problem.message);
    return layer->problem ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status add_layers(GDALDatasetH raster, void *context, Error *error) {
    Reader *reader = context;
    RasterFile *file = reader->file;
    int count = GDALGetRasterCount(raster);
    Layer shared = {.file.path = arena_format(&file->arena, "%s", reader->path)};
    TRY(locate(raster, &shared, &file->arena, error));
    for (int number = 1; number <= count; number++) {
        GDALRasterBandH band = GDALGetRasterBand(raster, number);
        Layer layer = shared;
        layer.file.number = number;
        layer.place = file->layers.count + 1;
        layer.label = label_of(band, &file->arena);
        if (!layer.label || !layer.file.path)
            return FAIL_NO_MEMORY(error);
        if (!find_time_on_axis(raster, band, &layer.moment) &&
            !moment_find(layer.label, &layer.moment))
            moment_find(first_tag(band, date_keys), &layer.moment);
        reader->pixel_bytes += (double)GDALGetRasterXSize(raster) * GDALGetRasterYSize(raster) *
                               GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band));
        layer.is_bytes = GDALGetRasterDataType(band) == GDT_Byte;
        layer.declares_scale = scale_is_foreign(GDALGetRasterScale(band, NULL));
        layer.is_mask = !*layer.label && number > 1 &&
                        (GDALGetRasterColorInterpretation(band) == GCI_AlphaBand ||
                         (count == 2 && is_off_or_on(band)));
        if (!ARRAY_PUSH(&file->layers, layer))
            return FAIL_NO_MEMORY(error);
    }
    return PCCTP_OK;
}

static Status read_header(GDALDatasetH raster, void *context, Error *error) {
    Reader *reader = context;
    read_tags(raster, reader->file);
    if (GDALGetRasterCount(raster) > 0)
        return add_layers(raster, reader, error);
    reader->file->has_variables = true;
    reader->subdatasets = CSLDuplicate(GDALGetMetadata(raster, "SUBDATASETS"));
    return PCCTP_OK;
}

/* NetCDF's classic format is not compressed, and what is cut off it reads as zeros. */
static Status check_classic_netcdf(const char *path, double pixel_bytes, Error *error) {
    char start[4] = "";
    VSIStatBufL info;
    VSILFILE *file = VSIStatL(path, &info) == 0 && (double)info.st_size < pixel_bytes
                         ? VSIFOpenL(path, "rb")
                         : NULL;
    if (!file)
        return PCCTP_OK;
    bool is_classic = VSIFReadL(start, 1, 3, file) == 3 && strcmp(start, "CDF") == 0;
    VSIFCloseL(file);
    return is_classic ? FAIL(error, PCCTP_IO_FAILED, RASTER_UNREADABLE, path) : PCCTP_OK;
}

Status raster_file_read(const char *path, const ImageryOptions *options, Stop stop,
                        RasterFile *file, Error *error) {
    *file = (RasterFile){0};
    Reader reader = {.file = file, .path = path};
    Status status = with_raster(options, stop, path, read_header, &reader, error);
    for (int number = 1; status == PCCTP_OK; number++) {
        reader.path =
            CSLFetchNameValue(reader.subdatasets, CPLSPrintf("SUBDATASET_%d_NAME", number));
        if (!reader.path)
            break;
        status = with_raster(options, stop, reader.path, add_layers, &reader, error);
    }
    CSLDestroy(reader.subdatasets);
    TRY(status);
    TRY(check_classic_netcdf(path, reader.pixel_bytes, error));
    return text_status(&file->product_tags, error);
}

void raster_file_free(RasterFile *file) {
    free(file->layers.items);
    text_free(&file->product_tags);
    arena_free(&file->arena);
    *file = (RasterFile){0};
}
