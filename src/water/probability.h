/* Ready-made rasters of water probability, such as JRC's occurrence. */
#pragma once

#include "geo/raster.h"
#include "water/options.h"

typedef struct {
    GDALDatasetH dataset;
    bool read_whole; /* rather than a part at a time */
    double largest;  /* value in a thinned-out view of the whole; 0 until that is needed */
} ProbabilityRaster;

#define SIMULATED_KEY "PCCTP_SIMULATED"

/* Whether its metadata carries the label that mask_write gives a simulated mask. */
bool raster_is_simulated(GDALDatasetH raster);

/* Whether it declares 0 as no data, as is done to leave land blank on a map. It is read as land. */
bool raster_hides_zero(GDALDatasetH raster);

/* Fills the grid from the first band with values from 0 to 1, and NaN for no data. */
Status probability_sample(ProbabilityRaster *raster, ProbabilityScale scale, const Grid *grid,
                          float *values, Error *error);
