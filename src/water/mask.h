/* A water-probability raster, free of GDAL. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>

#include "geo/grid_layout.h"
#include "water/passes.h"

/* A mask may be as large as any grid. */
enum { MASK_MOST_PIXELS = GRID_MOST_PIXELS, MASK_MOST_SIDE = GRID_MOST_SIDE };

typedef struct {
    Grid grid;
    float *probability; /* row by row, 0 to 1; NaN where no pass saw the pixel */
    bool simulated;
    MaskPasses passes; /* by date; none unless they were asked for and are known */
} Mask;

/* Masks hold single precision, in which nine passes out of ten come to just under 0.9. */
static inline bool probability_reaches(float probability, double threshold) {
    return probability >= threshold - 1e-6;
}

static inline void mask_free(Mask *mask) {
    if (!mask)
        return;
    free(mask->probability);
    passes_free(&mask->passes);
    *mask = (Mask){0};
}
