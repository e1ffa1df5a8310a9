/* The reading half of a source whose scenes are raster files, on disk or at URLs. */
#pragma once

#include "imagery/source.h"

Status band_files_read_classes(SceneSource *source, const SceneQuery *query, const Scene *scene,
                               ScenePixels *pixels, Error *error);
Status band_files_read_bands(SceneSource *source, const SceneQuery *query, const Scene *scene,
                             ScenePixels *pixels, Error *error);
