#include "geo/raster.h"

#include <limits.h>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal_alg.h>
#include <gdalwarper.h>

#include "base/array.h"
#include "geo/blocks.h"
#include "geo/grid_layout.h"

static void trace_edge(double placement[6], int width, int height, Point edge[EDGE_POINTS]) {
    enum { PER_SIDE = EDGE_POINTS / 4 };
    for (int i = 0; i < PER_SIDE; i++) {
        double along = (double)i / PER_SIDE;
        const Point shares[] = {{along, 0}, {1, along}, {1 - along, 1}, {0, 1 - along}};
        for (int side = 0; side < 4; side++) {
            Point *point = &edge[side * PER_SIDE + i];
            GDALApplyGeoTransform(placement, shares[side].x * width, shares[side].y * height,
                                  &point->x, &point->y);
        }
    }
}

#define PLACEMENT_OF(grid)                                                                         \
    {(grid)->west_m, (grid)->pixel_m, 0, (grid)->north_m, 0, -(grid)->pixel_m}

void grid_edge(const Grid *grid, Point edge[EDGE_POINTS]) {
    trace_edge((double[])PLACEMENT_OF(grid), grid->width, grid->height, edge);
}

Status raster_edge(GDALDatasetH raster, int epsg, Point edge[EDGE_POINTS], Error *error) {
    double placement[6];
    OGRSpatialReferenceH own = GDALGetSpatialRef(raster);
    if (GDALGetGeoTransform(raster, placement) != CE_None)
        return FAIL(error, PCCTP_BAD_INPUT, "it is not georeferenced");
    if (!own)
        return FAIL(error, PCCTP_BAD_INPUT, "it has no coordinate system");
    trace_edge(placement, GDALGetRasterXSize(raster), GDALGetRasterYSize(raster), edge);
    Transform *transform;
    TRY(transform_open_to(own, epsg, &transform, error));
    Status status = transform_points(transform, edge, EDGE_POINTS, error);
    transform_close(transform);
    /* Degrees pass through unchecked. A raster of the world may overhang a pole by a pixel. */
    for (int i = 0; status == PCCTP_OK && epsg == EPSG_LON_LAT && i < EDGE_POINTS; i++)
        if (fabs(edge[i].y) > 91)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "its latitude of %g is outside its coordinate system", edge[i].y);
    return status;
}

bool raster_as_grid(GDALDatasetH raster, Grid *grid) {
    double placement[6];
    OGRSpatialReferenceH crs = GDALGetSpatialRef(raster);
    const char *code = crs ? OSRGetAuthorityCode(crs, NULL) : NULL;
    if (!code || GDALGetGeoTransform(raster, placement) != CE_None)
        return false;
    *grid = (Grid){GDALGetRasterXSize(raster),
                   GDALGetRasterYSize(raster),
                   placement[0],
                   placement[3],
                   placement[1],
                   (int)strtol(code, NULL, 10)};
    return epsg_is_utm(grid->epsg) && isfinite(placement[0] + placement[3]) && placement[1] > 0 &&
           placement[5] == -placement[1] && placement[2] == 0 && placement[4] == 0;
}

static GDALDatasetH values_as_raster(float *values, int width, int height) {
    char pointer[64] = "", option[80];
    CPLPrintPointer(pointer, values, sizeof pointer - 1);
    snprintf(option, sizeof option, "DATAPOINTER=%s", pointer);
    GDALDatasetH raster =
        GDALCreate(GDALGetDriverByName("MEM"), "", width, height, 0, GDT_Float32, NULL);
    if (raster)
        GDALAddBand(raster, GDT_Float32, (char *[]){option, NULL});
    return raster;
}

bool raster_place_on_grid(GDALDatasetH raster, const Grid *grid) {
    OGRSpatialReferenceH crs = crs_from_epsg(grid->epsg);
    bool placed = crs && GDALSetGeoTransform(raster, (double[])PLACEMENT_OF(grid)) == CE_None &&
                  GDALSetSpatialRef(raster, crs) == CE_None;
    OSRRelease(crs);
    return placed;
}

GDALDatasetH grid_as_raster(const Grid *grid, float *values) {
    GDALDatasetH raster = values_as_raster(values, grid->width, grid->height);
    if (raster && raster_place_on_grid(raster, grid))
        return raster;
    gdal_close(raster);
    return NULL;
}

/* How many of the source's pixels lie along one of the grid's. */
static double fineness(void *transformer, const Grid *grid) {
    double x[] = {grid->width / 2.0, grid->width / 2.0 + 1};
    double y[] = {grid->height / 2.0, grid->height / 2.0}, z[] = {0, 0};
    int placed[] = {0, 0};
    GDALGenImgProjTransform(transformer, true, 2, x, y, z, placed);
    return placed[0] && placed[1] ? hypot(x[1] - x[0], y[1] - y[0]) : 1;
}

/* What is warped: a raster, or a copy of the `box` of one. */
typedef struct {
    GDALDatasetH raster;
    PixelBox box;
    void *transformer; /* between the grid and the whole raster */
} WarpSource;

/* Whole pixels are taken off after the transformer has rounded, so a copy gives the same bits. */
static int transform_to_box(void *context, int to_source, int count, double *x, double *y,
                            double *z, int *placed) {
    const WarpSource *source = context;
    for (int i = 0; !to_source && i < count; i++) {
        x[i] += source->box.column;
        y[i] += source->box.row;
    }
    int done = GDALApproxTransform(source->transformer, to_source, count, x, y, z, placed);
    for (int i = 0; to_source && i < count; i++) {
        x[i] -= source->box.column;
        y[i] -= source->box.row;
    }
    return done;
}

static bool warp_from(WarpSource *source, BandRequest request, bool average, GDALDatasetH target) {
    GDALWarpOptions *options = GDALCreateWarpOptions();
    options->hSrcDS = source->raster;
    options->hDstDS = target;
    GDALWarpInitDefaultBandMapping(options, 1);
    options->panSrcBands[0] = request.band;
    options->eWorkingDataType = GDT_Float32;
    if (average)
        options->eResampleAlg = GRA_Average;
    GDALWarpInitSrcNoDataReal(options, request.no_data);
    GDALWarpInitDstNoDataReal(options, NAN);
    options->papszWarpOptions = CSLSetNameValue(NULL, "INIT_DEST", "NO_DATA");
    options->papszWarpOptions =
        CSLSetNameValue(options->papszWarpOptions, "ERROR_OUT_IF_EMPTY_SOURCE_WINDOW", "FALSE");
    bool is_shifted = source->box.column != 0 || source->box.row != 0;
    options->pfnTransformer = is_shifted ? transform_to_box : GDALApproxTransform;
    options->pTransformerArg = is_shifted ? source : source->transformer;

    GDALWarpOperationH operation = GDALCreateWarpOperation(options);
    bool done = operation && GDALChunkAndWarpImage(operation, 0, 0, GDALGetRasterXSize(target),
                                                   GDALGetRasterYSize(target)) == CE_None;
    GDALDestroyWarpOperation(operation);
    GDALDestroyWarpOptions(options);
    return done;
}

/* The raster's pixels under the grid, and one more all round. False if there are none. */
static bool box_under(void *transformer, GDALDatasetH raster, const Grid *grid, PixelBox *box) {
    Point edge[EDGE_POINTS];
    trace_edge((double[]){0, 1, 0, 0, 0, 1}, grid->width, grid->height, edge);
    for (int i = 0; i < EDGE_POINTS; i++) {
        int placed = 0;
        GDALGenImgProjTransform(transformer, true, 1, &edge[i].x, &edge[i].y, &(double){0},
                                &placed);
        if (!placed)
            return false;
    }
    Box around = box_around(edge, EDGE_POINTS);
    double left = fmax(floor(around.west) - 1, 0), top = fmax(floor(around.south) - 1, 0);
    double width = fmin(ceil(around.east) + 1, GDALGetRasterXSize(raster)) - left;
    double height = fmin(ceil(around.north) + 1, GDALGetRasterYSize(raster)) - top;
    if (!(width > 0 && height > 0 && width * height <= GRID_MOST_PIXELS))
        return false;
    *box = (PixelBox){(int)left, (int)top, (int)width, (int)height};
    return true;
}

static bool warp_from_copy(WarpSource source, BandRequest request, bool average,
                           GDALDatasetH target) {
    GDALRasterBandH band = GDALGetRasterBand(source.raster, request.band);
    float *values = NEW(float, source.box.width *source.box.height);
    source.raster = values && blocks_read(band, source.box, values)
                        ? values_as_raster(values, source.box.width, source.box.height)
                        : NULL;
    request.band = 1;
    bool done = source.raster && warp_from(&source, request, average, target);
    gdal_close(source.raster);
    free(values);
    return done;
}

/* The warper reads for itself, so shared blocks reach it as a copy. */
static bool warp(GDALDatasetH raster, BandRequest request, GDALDatasetH target, const Grid *grid) {
    const double tolerance_pixels = 0.001, least_fineness_to_average = 1.9;
    void *exact = GDALCreateGenImgProjTransformer2(raster, target, NULL);
    if (!exact)
        return false;
    GDALRasterBandH band = GDALGetRasterBand(raster, request.band);
    bool average = !request.classes && fineness(exact, grid) > least_fineness_to_average;
    WarpSource source = {.raster = raster,
                         .transformer = GDALCreateApproxTransformer(GDALGenImgProjTransform, exact,
                                                                    tolerance_pixels)};
    bool done = blocks_are_shared(band) && !(GDALGetMaskFlags(band) & GMF_PER_DATASET) &&
                        box_under(exact, raster, grid, &source.box)
                    ? warp_from_copy(source, request, average, target)
                    : warp_from(&source, request, average, target);
    GDALDestroyApproxTransformer(source.transformer);
    GDALDestroyGenImgProjTransformer(exact);
    return done;
}

/* A grid that is simply a part of a raster, each of whose pixels is `factor` of the grid's wide. */
typedef struct {
    int column, row; /* of the grid's corner, counted in the grid's pixels */
    int factor;
} Cutout;

static bool is_part_of(GDALDatasetH raster, const Grid *grid, Cutout *cutout) {
    Grid whole;
    if (!raster_as_grid(raster, &whole) || whole.epsg != grid->epsg)
        return false;
    double factor = whole.pixel_m / grid->pixel_m;
    double x = (grid->west_m - whole.west_m) / grid->pixel_m;
    double y = (whole.north_m - grid->north_m) / grid->pixel_m;
    if (factor != floor(factor) || x != floor(x) || y != floor(y) || x < 0 || y < 0 ||
        x + grid->width > whole.width * factor || y + grid->height > whole.height * factor ||
        fmax(whole.width, whole.height) * factor > INT_MAX)
        return false;
    *cutout = (Cutout){(int)x, (int)y, (int)factor};
    return true;
}

/* Coarser pixels are spread out in place, from the last one back. */
static bool read_cutout(GDALRasterBandH band, Cutout cutout, const Grid *grid, float *values) {
    int factor = cutout.factor, left = cutout.column % factor, top = cutout.row % factor;
    PixelBox box = {cutout.column / factor, cutout.row / factor,
                    (left + grid->width - 1) / factor + 1, (top + grid->height - 1) / factor + 1};
    if (!blocks_read(band, box, values))
        return false;
    for (int row = grid->height - 1; factor > 1 && row >= 0; row--) {
        const float *from = values + (ptrdiff_t)((top + row) / factor) * box.width;
        float *to = values + (ptrdiff_t)row * grid->width;
        for (int column = grid->width - 1; column >= 0; column--)
            to[column] = from[(left + column) / factor];
    }
    return true;
}

Status raster_sample(GDALDatasetH raster, BandRequest request, const Grid *grid, float *values,
                     Error *error) {
    const char *path = GDALGetDescription(raster);
    if (request.band > GDALGetRasterCount(raster))
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no band %d", path, request.band);
    GDALRasterBandH band = GDALGetRasterBand(raster, request.band);
    Cutout cutout;
    int declared, size = grid->width * grid->height;
    double no_data = GDALGetRasterNoDataValue(band, &declared);
    if (declared && !(request.keep_zero && no_data == 0))
        request.no_data = no_data;
    bool masked = GDALGetMaskFlags(band) == GMF_PER_DATASET, read;
    CPLErrorReset();
    if (!masked && is_part_of(raster, grid, &cutout)) {
        read = read_cutout(band, cutout, grid, values);
        for (int i = 0; i < size; i++)
            values[i] = values[i] == (float)request.no_data ? NAN : values[i];
    } else {
        for (int i = 0; i < size; i++)
            values[i] = NAN;
        GDALDatasetH target = grid_as_raster(grid, values);
        read = target && warp(raster, request, target, grid);
        gdal_close(target);
    }
    return read ? PCCTP_OK : FAIL_GDAL(error, PCCTP_IO_FAILED, RASTER_UNREADABLE, path);
}

Status raster_check_end(GDALDatasetH raster, Error *error) {
    int band = GDALGetRasterCount(raster);
    float value;
    if (band > 0 && GDALRasterIO(GDALGetRasterBand(raster, band), GF_Read,
                                 GDALGetRasterXSize(raster) - 1, GDALGetRasterYSize(raster) - 1, 1,
                                 1, &value, 1, 1, GDT_Float32, 0, 0) != CE_None)
        return FAIL_GDAL(error, PCCTP_IO_FAILED, RASTER_UNREADABLE, GDALGetDescription(raster));
    return PCCTP_OK;
}
