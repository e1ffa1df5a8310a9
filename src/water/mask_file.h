/* Masks as raster files. */
#pragma once

#include "water/mask.h"
#include "water/options.h"
#include "water/record.h"

/* Reads the first band of any raster of water probability, 0-1 or 0-100, in any coordinate system.
 * One on a UTM grid of mask.pixel_m is taken as it is; any other is resampled to such a grid.
 * The passes are left to pass_image_read. */
Status mask_read(const char *path, const MaskOptions *options, Mask *mask, Error *error);

/* How the mask was made; empty for a raster from elsewhere. Free the record whatever the result. */
Status mask_read_record(const char *path, MaskRecord *record, Error *error);

/* Writes a GeoTIFF, atomically, that holds the passes and the record too, if there are any. */
Status mask_write(const char *path, const Mask *mask, const MaskRecord *record, Error *error);
