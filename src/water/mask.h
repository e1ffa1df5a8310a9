/* A water-probability raster, free of GDAL. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>

#include "base/grid.h"

/* The largest mask: at 10 m, a square of 80 km, or a strip 300 km long. */
enum { MASK_MOST_PIXELS = 64000000, MASK_MOST_SIDE = 30000 };

typedef struct {
    Grid grid;
    float *probability; /* row by row, 0 to 1; NaN where no pass saw the pixel */
    bool simulated;
} Mask;

static inline void mask_free(Mask *mask) {
    if (!mask)
        return;
    free(mask->probability);
    *mask = (Mask){0};
}
