/* The simulator's clouds and their shadows. */
#pragma once

#include <stdint.h>

#include "base/random.h"
#include "lakes/window.h"

typedef struct {
    uint8_t *cloud, *shadow; /* thickness over each of the window's pixels, 0 to 255 */
    /* Clouds are drawn on coarser cells, which reach past the window on the sun's side. */
    uint8_t *cells;
    int *cell_of_pixel;
    int width, height;
    double cell_m;
} Sky;

/* Free it whatever the result. */
Status sky_make(const LakeWindow *window, Sky *sky, Error *error);
void sky_free(Sky *sky);

/* Draws new clouds that hide about `cover` of the ground, and the classes that they lead to. Thin
 * edges of clouds and shadows go unflagged, as they do in Sentinel-2's classification. */
void sky_draw(Sky *sky, const LakeWindow *window, double cover, Random *random, uint8_t *classes);
