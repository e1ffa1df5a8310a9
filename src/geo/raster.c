#include "geo/raster.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal_alg.h>
#include <gdalwarper.h>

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
    { (grid)->west_m, (grid)->pixel_m, 0, (grid)->north_m, 0, -(grid)->pixel_m }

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

GDALDatasetH grid_as_raster(const Grid *grid, float *values) {
    gdal_start();
    char pointer[64] = "", option[80];
    CPLPrintPointer(pointer, values, sizeof pointer - 1);
    snprintf(option, sizeof option, "DATAPOINTER=%s", pointer);
    OGRSpatialReferenceH crs = crs_from_epsg(grid->epsg);
    GDALDatasetH raster = crs ? GDALCreate(GDALGetDriverByName("MEM"), "", grid->width,
                                           grid->height, 0, GDT_Float32, NULL)
                              : NULL;
    if (raster) {
        GDALAddBand(raster, GDT_Float32, (char *[]){option, NULL});
        GDALSetGeoTransform(raster, (double[])PLACEMENT_OF(grid));
        GDALSetSpatialRef(raster, crs);
    }
    OSRRelease(crs);
    return raster;
}

/* How many of the source's pixels lie along one of the grid's. */
static double fineness(void *transformer, const Grid *grid) {
    double x[] = {grid->width / 2.0, grid->width / 2.0 + 1};
    double y[] = {grid->height / 2.0, grid->height / 2.0}, z[] = {0, 0};
    int placed[] = {0, 0};
    GDALGenImgProjTransform(transformer, true, 2, x, y, z, placed);
    return placed[0] && placed[1] ? hypot(x[1] - x[0], y[1] - y[0]) : 1;
}

static bool warp(GDALDatasetH source, BandRequest request, GDALDatasetH target, const Grid *grid) {
    const double tolerance_pixels = 0.001, least_fineness_to_average = 1.9;
    void *exact = GDALCreateGenImgProjTransformer2(source, target, NULL);
    if (!exact)
        return false;
    GDALWarpOptions *options = GDALCreateWarpOptions();
    options->hSrcDS = source;
    options->hDstDS = target;
    GDALWarpInitDefaultBandMapping(options, 1);
    options->panSrcBands[0] = request.band;
    options->eWorkingDataType = GDT_Float32;
    if (!request.classes && fineness(exact, grid) > least_fineness_to_average)
        options->eResampleAlg = GRA_Average;
    GDALWarpInitSrcNoDataReal(options, request.no_data);
    GDALWarpInitDstNoDataReal(options, NAN);
    options->papszWarpOptions = CSLSetNameValue(NULL, "INIT_DEST", "NO_DATA");
    options->pfnTransformer = GDALApproxTransform;
    options->pTransformerArg =
        GDALCreateApproxTransformer(GDALGenImgProjTransform, exact, tolerance_pixels);
    options->papszWarpOptions =
        CSLSetNameValue(options->papszWarpOptions, "ERROR_OUT_IF_EMPTY_SOURCE_WINDOW", "FALSE");

    GDALWarpOperationH operation = GDALCreateWarpOperation(options);
    bool done =
        operation && GDALChunkAndWarpImage(operation, 0, 0, grid->width, grid->height) == CE_None;
    GDALDestroyWarpOperation(operation);
    GDALDestroyApproxTransformer(options->pTransformerArg);
    GDALDestroyGenImgProjTransformer(exact);
    GDALDestroyWarpOptions(options);
    return done;
}

/* Where the grid is simply a part of the raster, finds its first column and row there. */
static bool is_part_of(GDALDatasetH raster, const Grid *grid, int *column, int *row) {
    Grid whole;
    if (!raster_as_grid(raster, &whole) || whole.epsg != grid->epsg ||
        whole.pixel_m != grid->pixel_m)
        return false;
    double x = (grid->west_m - whole.west_m) / grid->pixel_m;
    double y = (whole.north_m - grid->north_m) / grid->pixel_m;
    if (x != floor(x) || y != floor(y) || x < 0 || y < 0 || x + grid->width > whole.width ||
        y + grid->height > whole.height)
        return false;
    *column = (int)x;
    *row = (int)y;
    return true;
}

Status raster_sample(GDALDatasetH raster, BandRequest request, const Grid *grid, float *values,
                     Error *error) {
    const char *path = GDALGetDescription(raster);
    if (request.band > GDALGetRasterCount(raster))
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no band %d", path, request.band);
    GDALRasterBandH band = GDALGetRasterBand(raster, request.band);
    int declared, column, row, size = grid->width * grid->height;
    double no_data = GDALGetRasterNoDataValue(band, &declared);
    if (declared && !(request.keep_zero && no_data == 0))
        request.no_data = no_data;
    bool masked = GDALGetMaskFlags(band) == GMF_PER_DATASET, read;
    CPLErrorReset();
    if (!masked && is_part_of(raster, grid, &column, &row)) {
        read = GDALRasterIO(band, GF_Read, column, row, grid->width, grid->height, values,
                            grid->width, grid->height, GDT_Float32, 0, 0) == CE_None;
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
