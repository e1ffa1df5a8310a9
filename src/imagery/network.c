#include "imagery/network.h"

#include <cpl_conv.h>

#include "imagery/remote_file.h"

static Status with_remote_raster(const ImageryOptions *options, Stop stop, const char *url,
                                 RasterUse *use, void *context, Error *error) {
    for (int tries = 1;; tries++) {
        RemoteFile file = {.options = options, .stop = stop, .url = url};
        GDALDatasetH raster;
        Status status = remote_file_open(&file, &raster, error);
        if (status == PCCTP_OK)
            status = use(raster, context, error);
        gdal_close(raster);
        bool damaged = status == PCCTP_IO_FAILED && file.status == PCCTP_OK;
        remote_file_close(&file, damaged);
        /* Even if GDAL made do without those bytes. */
        if (file.status != PCCTP_OK)
            return FAIL(error, file.status, "%s", file.error.message);
        if (!damaged || tries > 1 || options->retries == 0)
            return status;
    }
}

Status with_raster(const ImageryOptions *options, Stop stop, const char *path, RasterUse *use,
                   void *context, Error *error) {
    gdal_start();
    if (path_is_url(path))
        return with_remote_raster(options, stop, path, use, context, error);
    /* GDAL would list the whole folder for each file, which is slow in a large archive. */
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "YES");
    GDALDatasetH raster;
    Status status = gdal_open(path, GDAL_OF_RASTER, &raster, error) == PCCTP_OK
                        ? use(raster, context, error)
                        : PCCTP_IO_FAILED;
    gdal_close(raster);
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", NULL);
    return status;
}
