/* Where land ends and water starts in one pass's NDWI. */
#pragma once

#include "water/ndwi.h"
#include "water/options.h"

typedef struct {
    int first_water;    /* a bin; -1 if the pass should not be used */
    const char *remark; /* why not, or why the mixture was not used; NULL if all went well */
} Threshold;

/* Takes the histograms of the pixels inside the outline and of those in the band around it. */
Threshold threshold_choose(const int inside[CODES], const int around[CODES],
                           const MaskOptions *options);
