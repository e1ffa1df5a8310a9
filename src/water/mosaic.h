/* Ready-made probability rasters, in one file or many tiles, in place of scenes. */
#pragma once

#include "imagery/source.h"
#include "water/options.h"
#include "water/record.h"

typedef struct Mosaic Mosaic;
typedef ARRAY(Point) LonLatList;

/* Reads the header of each raster under imagery.path. */
Status mosaic_open(const ImageryOptions *imagery, Mosaic **mosaic, Error *error);
void mosaic_close(Mosaic *mosaic);

/* Puts the list of rasters among the shared files, where mosaic_open looks first. */
void mosaic_share(const Mosaic *mosaic);

bool mosaic_is_simulated(const Mosaic *mosaic);
uint64_t mosaic_fingerprint(const Mosaic *mosaic);

/* As masker_add_edges. */
bool mosaic_add_edges(const Mosaic *mosaic, LonLatList *points);

/* As compose_passes. Where rasters overlap, the first that has a value gives it; a 0 that is
 * declared as no data gives way to any other. */
Status mosaic_sample(Mosaic *mosaic, const SceneQuery *query, const MaskOptions *options,
                     float *probability, MaskRecord *record, Error *error);
