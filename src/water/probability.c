#include "water/probability.h"

#include <cpl_string.h>

#include "base/array.h"

/* JRC's files mean no data by it, but do not always say so. */
enum { BYTE_NO_DATA = 255 };

/* Allows for rounding in whatever made the raster. */
static const double slack = 1e-3;

bool raster_is_simulated(GDALDatasetH raster) {
    const char *label = GDALGetMetadataItem(raster, SIMULATED_KEY, NULL);
    return label && CPLTestBoolean(label);
}

bool raster_hides_zero(GDALDatasetH raster) {
    int declared;
    return GDALGetRasterNoDataValue(GDALGetRasterBand(raster, 1), &declared) == 0 && declared;
}

static double assumed_no_data(GDALRasterBandH band) {
    return GDALGetRasterDataType(band) == GDT_Byte ? BYTE_NO_DATA : NAN;
}

static double unscaled(GDALRasterBandH band, double value) {
    return value * GDALGetRasterScale(band, NULL) + GDALGetRasterOffset(band, NULL);
}

/* A part of the raster that stays under 2 does not show whether the whole runs to 1 or to 100. */
static Status find_largest(ProbabilityRaster *raster, Error *error) {
    enum { SIDE = 512 };
    GDALRasterBandH band = GDALGetRasterBand(raster->dataset, 1);
    float *values = NEW(float, SIDE *SIDE);
    if (!values)
        return FAIL_NO_MEMORY(error);
    int declared, width = GDALGetRasterBandXSize(band), height = GDALGetRasterBandYSize(band);
    double no_data = GDALGetRasterNoDataValue(band, &declared);
    no_data = declared && no_data != 0 ? no_data : assumed_no_data(band);
    bool read = GDALRasterIO(band, GF_Read, 0, 0, width, height, values, SIDE, SIDE, GDT_Float32, 0,
                             0) == CE_None;
    float largest = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        if (values[i] > largest && values[i] != (float)no_data)
            largest = values[i];
    free(values);
    if (!read)
        return FAIL_GDAL(error, PCCTP_IO_FAILED, RASTER_UNREADABLE,
                         GDALGetDescription(raster->dataset));
    raster->largest = unscaled(band, largest);
    return PCCTP_OK;
}

static Status choose_scale(ProbabilityRaster *raster, double largest, ProbabilityScale *scale,
                           Error *error) {
    if (!raster->read_whole && largest > 0 && largest < 2) {
        if (raster->largest == 0)
            TRY(find_largest(raster, error));
        largest = fmax(largest, raster->largest);
    }
    if (largest > 1 + slack && largest < 2)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s: values reach %g, which is too much for a probability and little for a "
                    "percentage; mend them, or set mask.scale",
                    GDALGetDescription(raster->dataset), largest);
    *scale = largest >= 2 ? SCALE_PERCENT : SCALE_FRACTION;
    return PCCTP_OK;
}

Status probability_sample(ProbabilityRaster *raster, ProbabilityScale scale, const Grid *grid,
                          float *values, Error *error) {
    const char *path = GDALGetDescription(raster->dataset);
    if (GDALGetRasterCount(raster->dataset) == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no band", path);
    GDALRasterBandH band = GDALGetRasterBand(raster->dataset, 1);
    TRY(raster_sample(raster->dataset,
                      (BandRequest){.band = 1, .no_data = assumed_no_data(band), .keep_zero = true},
                      grid, values, error));
    int size = grid->width * grid->height;
    double offset = unscaled(band, 0), factor = GDALGetRasterScale(band, NULL);
    float least = 0, largest = 0;
    for (int i = 0; i < size; i++) {
        values[i] = (float)(values[i] * factor + offset);
        least = values[i] < least ? values[i] : least;
        largest = values[i] > largest ? values[i] : largest;
    }
    if (scale == SCALE_AUTO)
        TRY(choose_scale(raster, largest, &scale, error));
    float most = scale == SCALE_PERCENT ? 100 : 1;
    if (least < -slack * most || largest > (1 + slack) * most)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s holds the value %g, but a water probability runs from 0 to 1, or to 100 as "
                    "a percentage (mask.scale)",
                    path, least < -slack * most ? least : largest);
    for (int i = 0; i < size; i++)
        values[i] = values[i] < 0 ? 0 : values[i] > most ? 1 : values[i] / most;
    return PCCTP_OK;
}
