/* One simulated scene over a generated lake, and room for what the pixel loops make of it. */
#pragma once

#include "imagery/render.h"
#include "water/ndwi.h"

typedef struct {
    LakeWindow window;
    Terrain terrain;
    Sky sky;
    Conditions conditions;
    Visibility visibility;
    ScenePixels pixels;
    uint8_t *codes, *merged;
    uint16_t *seen, *water;
    Arena arena;
} SimulatedScene;

/* Draws the sky and renders it; codes and votes are left at zero. */
Status simulated_scene_make(SimulatedScene *scene, Error *error);
void simulated_scene_free(SimulatedScene *scene);
