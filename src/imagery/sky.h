/* The simulator's clouds and their shadows. */
#pragma once

#include <stdint.h>

#include "base/random.h"
#include "base/simd.h"
#include "lakes/window.h"

/* Pixels that follow one another both in the window's list and in a row. */
typedef struct {
    int first, count;
    int place; /* of the first, in Sky.wide_cells */
} SkyRun;

typedef struct {
    uint8_t *cloud, *shadow; /* thickness over each of the window's pixels, 0 to 255 */
    /* Clouds are drawn on coarser cells, which reach past the window on the sun's side. */
    uint8_t *cells;
    uint8_t *wide_cells; /* each repeated for every column of pixels under it */
    ARRAY(SkyRun) runs;
    int width, height;
    double cell_m;
    SimdLevel simd;
} Sky;

/* Free it whatever the result. */
Status sky_make(const LakeWindow *window, Sky *sky, Error *error);
void sky_free(Sky *sky);

/* Draws new clouds that hide about `cover` of the ground, and the classes that they lead to. Thin
 * edges of clouds and shadows go unflagged, as they do in Sentinel-2's classification. */
void sky_draw(Sky *sky, const LakeWindow *window, double cover, Random *random, uint8_t *classes);
