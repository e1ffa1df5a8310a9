/* A mask's passes as the second image of its TIFF, with a band for each. Readers of the first
 * image, the probability, see no difference. */
#pragma once

#include "water/mask.h"

/* Appends the image to the file. False on failure, for which GDAL has the reason. */
bool pass_image_append(const char *path, const Mask *mask);

/* Adds the file's passes, if it has any, to the mask that was read from it. */
Status pass_image_read(const char *path, Mask *mask, Error *error);
