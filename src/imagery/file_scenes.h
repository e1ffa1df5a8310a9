/* The scenes, or parts of scenes, that one raster file holds. */
#pragma once

#include "imagery/layers.h"

#define LONE_BAND_PROBLEM                                                                          \
    "one band, not named B03, B08 or SCL; if it is a water probability, set imagery.source to "    \
    "probability, or if a dated water mask, to water"

/* A scene with whichever bands the file has of it; SCENE_OTHER_BANDS if none is needed. */
typedef struct {
    Scene scene;
    const char *key; /* the same for all parts of a scene, in whatever files */
    double pixel_m;
    int order;
} ScenePart;

/* All zeros is empty. */
typedef struct {
    ARRAY(ScenePart) list;
    Arena arena;
} SceneParts;

void scene_parts_free(SceneParts *parts);

/* Sets the date, satellite and baseline that a file's tags and path give for all its scenes. */
void file_scenes_describe(const char *path, const RasterFile *raster, Scene *scene);

/* Every layer of the file ends up in a part: as a band, or named in Scene.unused. A file that
 * cannot be read is a part too. */
Status file_scenes_add(const char *path, const ImageryOptions *options, Stop stop,
                       SceneParts *parts, Error *error);
