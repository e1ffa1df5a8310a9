/* From the values in a scene's files to reflectances: the scale, the offset, and what is fill. */
#pragma once

#include "imagery/scale.h"
#include "imagery/source.h"

/* Fills all of `pixels` from green and near infrared, which it overwrites, given the classes. */
Status reflectance_convert(const Scene *scene, const ImageryOptions *options,
                           const LakeWindow *window, const RawBand bands[2], ScenePixels *pixels,
                           Error *error);

/* Appends what the metadata and the settings say about the offset, before any pixel is seen. */
void offset_describe(const Scene *scene, const ImageryOptions *options, Text *out);
