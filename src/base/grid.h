#pragma once

#include "base/point.h"

/* North-up square pixels in a UTM zone; row 0 is the northernmost. */
typedef struct {
    int width, height;
    double west_m, north_m; /* the outer corner of pixel (0, 0) */
    double pixel_m;
    int epsg;
} Grid;

static inline Point grid_pixel_centre(const Grid *grid, int column, int row) {
    return (Point){grid->west_m + (column + 0.5) * grid->pixel_m,
                   grid->north_m - (row + 0.5) * grid->pixel_m};
}
