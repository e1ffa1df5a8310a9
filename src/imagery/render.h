/* The simulator's camera: terrain, water and sky into green and near-infrared values. */
#pragma once

#include "base/simd.h"
#include "imagery/sky.h"
#include "imagery/source.h"
#include "imagery/terrain.h"

/* What differs from one scene to the next. Colours are reflectances. */
typedef struct {
    float level_m; /* above the mean */
    float shift_east_m, shift_south_m;
    float reed_growth, reed_depth_m;
    float water_green, water_nir;
    float haze_green, haze_nir;
    float leaf_growth; /* a factor on the land's near infrared */
    float noise;
    uint32_t noise_seed;
} Conditions;

void render_scene(SimdLevel level, const Terrain *terrain, const Sky *sky,
                  const Conditions *conditions, int count, ScenePixels *pixels);
