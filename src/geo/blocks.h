/* Reading a raster so that a block which is dear to get, being remote or in JPEG 2000, is fetched
 * and decoded by one process of a run, and found in the shared files by the rest. */
#pragma once

#include "geo/gdal.h"

typedef struct {
    int column, row, width, height;
} PixelBox;

bool blocks_are_shared(GDALRasterBandH band);

/* As GDALRasterIO, for a box within the raster. */
bool blocks_read(GDALRasterBandH band, PixelBox box, float *values);
