/* Rasters in any coordinate system, and their values on one of our grids. */
#pragma once

#include "base/grid.h"
#include "geo/crs.h"
#include "geo/footprint.h"
#include "geo/gdal.h"

enum { EDGE_POINTS = 32 };

/* Points along the outer edge of a raster, in the system `epsg`. Fails if it is not georeferenced.
 */
Status raster_edge(GDALDatasetH raster, int epsg, Point edge[EDGE_POINTS], Error *error);

/* False unless the raster has north-up square pixels in a UTM zone. */
bool raster_as_grid(GDALDatasetH raster, Grid *grid);

/* Points along the outer edge of a grid, in its own system. */
void grid_edge(const Grid *grid, Point edge[EDGE_POINTS]);

/* Gives a raster the grid's place and coordinate system. False on failure. */
bool raster_place_on_grid(GDALDatasetH raster, const Grid *grid);

/* A dataset in memory whose one band is `values`, not a copy. NULL on failure. */
GDALDatasetH grid_as_raster(const Grid *grid, float *values);

#define RASTER_UNREADABLE "cannot read the pixels of %s, which may be cut short"

/* Reads the last pixel, which a file that is cut short has lost. */
Status raster_check_end(GDALDatasetH raster, Error *error);

typedef struct {
    int band;       /* from 1 */
    bool classes;   /* values are labels, which may not be averaged */
    double no_data; /* assumed where the band declares none; NaN assumes nothing */
    bool keep_zero; /* as a value, even if the band declares it to be no data */
} BandRequest;

/* Fills a value for each pixel of the grid, NaN where the raster has none, reading only the part
 * that the grid covers. Each is the nearest pixel's, or the mean of pixels that are much finer. */
Status raster_sample(GDALDatasetH raster, BandRequest request, const Grid *grid, float *values,
                     Error *error);
