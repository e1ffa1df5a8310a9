/* The loops over every pixel of every scene. Between them a pixel is one byte, its code: the bin
 * of its NDWI, or the reason that it has none. */
#pragma once

#include <stdint.h>

#include "base/simd.h"
#include "imagery/source.h"

enum { NDWI_BINS = 254, CODE_HIDDEN = NDWI_BINS, CODE_NO_DATA, CODES };

/* The NDWI at which a bin starts; bin + 0.5 gives its middle. */
static inline double ndwi_at(double bin) {
    return bin / (NDWI_BINS / 2.0) - 1;
}

/* The bin whose start is nearest. */
static inline int ndwi_edge(double ndwi) {
    return (int)lround((ndwi + 1) * (NDWI_BINS / 2.0));
}

typedef struct {
    uint32_t hidden_classes; /* a bit for each SCL class */
    int32_t white;           /* the green value from which a white pixel is cloud or ice */
} Visibility;

void ndwi_encode(SimdLevel level, const ScenePixels *pixels, Visibility visibility, int count,
                 uint8_t *codes);

/* How many of the pixels without a code yet would get one from a scene with these classes, and how
 * many of those would be hidden. */
typedef struct {
    int covered, hidden;
} Coverage;

Coverage ndwi_preview(SimdLevel level, const uint8_t *classes, Visibility visibility,
                      const uint8_t *codes, int count);

/* Gives each pixel of `codes` that has no data the code in `more`. Returns how many got one. */
int ndwi_fill(SimdLevel level, uint8_t *codes, const uint8_t *more, int count);

void ndwi_histogram(SimdLevel level, const uint8_t *codes, int count, int histogram[CODES]);

/* Adds one to `seen` for each pixel with an NDWI, and to `water` if its bin is `first_water` or
 * more. */
void ndwi_vote(SimdLevel level, const uint8_t *codes, int first_water, int count, uint16_t *seen,
               uint16_t *water);
