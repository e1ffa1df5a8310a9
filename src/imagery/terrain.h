/* The simulator's landscape: what stays the same from scene to scene. */
#pragma once

#include <stdint.h>

#include "imagery/simulator_options.h"
#include "lakes/window.h"

/* One value for each of the window's pixels. */
typedef struct {
    float *depth_m;                   /* at the mean level; negative on land */
    float *deepening_x, *deepening_y; /* the bed's gradient, eastward and southward */
    float *wet_share_per_m;           /* how fast a mixed pixel fills as the water rises */
    float *reeds;                     /* how densely they would stand in shallow water, 0 to 1 */
    float *land_green, *land_nir;     /* reflectance when dry */
} Terrain;

/* Free it whatever the result. */
Status terrain_make(const LakeWindow *window, const SimulatorOptions *options, uint64_t seed,
                    Terrain *terrain, Error *error);
void terrain_free(Terrain *terrain);
