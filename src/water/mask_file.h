/* Masks as raster files. */
#pragma once

#include "water/mask.h"
#include "water/options.h"
#include "water/record.h"

/* Reads the first band of any raster of water probability, 0-1 or 0-100, in any coordinate system.
 * One on a UTM grid of mask.pixel_m is taken as it is; any other is resampled to such a grid. */
Status mask_read(const char *path, const MaskOptions *options, Mask *mask, Error *error);

/* The same for any mask, even a dry one. Appends the record that it was written with, if any. */
Status mask_read_with_record(const char *path, const MaskOptions *options, Mask *mask, Text *record,
                             Error *error);

/* Writes a GeoTIFF, atomically. `record` says how it was made (mask_record_format), or is NULL. */
Status mask_write(const char *path, const Mask *mask, const char *record, Error *error);
Status mask_write_with_record(const char *path, const Mask *mask, const MaskRecord *record,
                              Error *error);
