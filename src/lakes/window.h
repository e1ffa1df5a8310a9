/* The grid around a lake, and the pixels of it that are worth looking at. */
#pragma once

#include "geo/grid_layout.h"
#include "lakes/lake.h"

typedef struct {
    Grid grid;
    float *shore_m; /* for the whole grid: the distance to the outline, negative on land */
    /* Places in the grid of the pixels inside the outline, then of those in the band around it.
     * Scenes are read and judged as arrays in this order. */
    int *pixels;
    int count, inside_count;
} LakeWindow;

/* Takes time in proportion to the pixels and the length of the shore. Free it whatever the result.
 */
Status lake_window_make(const Lake *lake, double pixel_m, double margin_m, double band_m,
                        LakeWindow *window, Error *error);
void lake_window_free(LakeWindow *window);
