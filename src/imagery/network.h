/* Opening a raster, whether it is a file or at a URL. */
#pragma once

#include "base/clock.h"
#include "geo/raster.h"
#include "imagery/link.h"
#include "imagery/options.h"

/* Opens the raster and passes it to `use`. One that cannot be opened is PCCTP_IO_FAILED. At a URL
 * that gave damaged bytes, both are done once more. */
typedef Status RasterUse(GDALDatasetH raster, void *context, Error *error);
Status with_raster(const ImageryOptions *options, Stop stop, const char *path, RasterUse *use,
                   void *context, Error *error);
