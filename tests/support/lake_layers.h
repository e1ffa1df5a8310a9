/* Small layers of lakes, written on the spot, and what the catalogue makes of them. */
#pragma once

#include "lakes/catalogue.h"

typedef struct {
    const char *id, *name;
    int definit;
    const char *wkt;
} TestFeature;

/* The fields are CanVec's: feature_id, name_en and definit. A NULL `crs` writes none. Adds to the
 * file if it exists. Returns `path`. */
const char *write_layer(const char *path, const char *driver, const char *layer, const char *crs,
                        const TestFeature *features, int count);

/* The WKT of a diamond, which has no straight side to be mistaken for a seam. Valid until the
 * program ends. */
const char *diamond(double west, double south, double width, double height);

/* The defaults, with lakes.path set. `path` is split at commas. */
LakeOptions lake_options_for(const char *path);

/* The lake's water at 10 m, in square kilometres. */
double loaded_area_km2(const LakeOptions *options, const LakeEntry *entry);
