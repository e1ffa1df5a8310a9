/* Everything that may touch the network: documents and rasters by URL, with bounded retries. */
#pragma once

#include "base/clock.h"
#include "geo/raster.h"
#include "imagery/options.h"

/* http, https or s3. */
bool path_is_url(const char *path);

/* Appends `link` as seen from the document at `base`, a URL or a file. */
void link_resolve(const char *base, const char *link, Text *out);

typedef struct {
    const char *url;
    const char *json;    /* the body of a POST; NULL for a GET */
    const char *headers; /* lines of "Name: value\r\n", or NULL */
} Request;

/* One try. `status_code` is 0 if no server answered. */
Status http_fetch_once(const ImageryOptions *options, Request request, Text *reply,
                       int *status_code, Error *error);

/* Sets `*status_code` where it fails, as http_fetch_once does. */
typedef Status Attempt(void *context, int *status_code, Error *error);

/* Repeats an attempt that ends in PCCTP_IO_FAILED, up to imagery.retries times, waiting twice as
 * long each time. Under imagery.offline it fails without making any. */
Status with_retries(const ImageryOptions *options, Stop stop, const char *url, Attempt *attempt,
                    void *context, Error *error);

/* Opens a raster in a file or at a URL, and passes it to `use`. At a URL both are tried again as
 * above. A raster that cannot be opened is PCCTP_IO_FAILED. */
typedef Status RasterUse(GDALDatasetH raster, void *context, Error *error);
Status with_raster(const ImageryOptions *options, Stop stop, const char *path, RasterUse *use,
                   void *context, Error *error);

/* Appends the virtual path under which GDAL reads the URL, signing it if imagery.signing says so.
 */
void raster_url_for_gdal(const ImageryOptions *options, const char *url, Text *path);
