/* Loose rasters: a file for each band, for each scene, or for a whole series. */
#pragma once

#include "base/clock.h"
#include "geo/tree.h"
#include "imagery/options.h"
#include "imagery/scene.h"

#define RASTER_EXTENSIONS "tif|tiff|jp2|vrt|img"
#define SCENE_EXTENSIONS RASTER_EXTENSIONS "|nc|nc4"

/* Reads each file's header, and adds the scenes that they make up. Call it after adding all other
 * scenes: undated ones are usable only if no dates are asked for and no other scene is. */
Status geotiffs_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                    Error *error);
