/* Masks as raster files. */
#pragma once

#include "water/mask.h"
#include "water/options.h"

/* Reads the first band of any raster of water probability, 0-1 or 0-100, in any coordinate system.
 * One on a UTM grid of mask.pixel_m is taken as it is; any other is resampled to such a grid. */
Status mask_read(const char *path, const MaskOptions *options, Mask *mask, Error *error);

/* Writes a GeoTIFF, atomically. `record` says how it was made (mask_record_format), or is NULL. */
Status mask_write(const char *path, const Mask *mask, const char *record, Error *error);
