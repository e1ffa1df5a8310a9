/* Water probability as a picture, in colours that stay apart for colour-blind readers. */
#pragma once

#include <stdint.h>

#include "base/text.h"
#include "water/mask.h"

typedef struct {
    uint8_t red, green, blue;
} Colour;

/* From the land's colour at 0, through yellow and green, to blue. NaN, for unseen, is grey. */
Colour water_colour(double probability);

typedef struct {
    int column, row, width, height;
} PixelBox;

/* Appends that part of the mask as a PNG in a data: URL, thinned if it is very large. */
Status water_image_url(const Mask *mask, PixelBox box, Text *out, Error *error);
