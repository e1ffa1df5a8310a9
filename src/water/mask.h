/* A water-probability raster, free of GDAL. */
#pragma once

#include <stdbool.h>

#include "base/grid.h"

typedef struct {
    Grid grid;
    float *probability; /* row by row, 0 to 1; NaN where no pass saw the pixel */
    bool simulated;
} Mask;
