/* Loose rasters: one multi-band file for each scene, or one file for each band. */
#pragma once

#include "base/clock.h"
#include "geo/tree.h"
#include "imagery/options.h"
#include "imagery/scene.h"

#define RASTER_EXTENSIONS "tif|tiff|jp2|vrt|img"

/* Reads each file's header, and adds the scenes that they make up. */
Status geotiffs_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                    Error *error);
