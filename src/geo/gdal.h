/* GDAL, set up once and kept quiet: its complaints reach the user only through an Error. */
#pragma once

#include <stdbool.h>

#include <gdal.h>

#include "base/error.h"

/* Call before anything else of GDAL's; the functions in this folder do. Cheap after the first. */
void gdal_start(void);

/* As FAIL, with GDAL's last complaint added after a colon. */
#define FAIL_GDAL(error, status, ...) (gdal_error_set(error, __VA_ARGS__), (status))
void gdal_error_set(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* True if GDAL has reported a failure since CPLErrorReset. Many of its calls say so no other way.
 */
bool gdal_failed(void);

/* Whether it is one of GDAL's own paths, such as /vsizip/a.zip/b.shp, and so not on disk. */
bool gdal_path_is_virtual(const char *path);

/* Opens for reading; `kind` is GDAL_OF_RASTER or GDAL_OF_VECTOR. */
Status gdal_open(const char *path, unsigned kind, GDALDatasetH *dataset, Error *error);

/* Takes NULL. */
void gdal_close(GDALDatasetH dataset);

/* Closes a dataset that was created at `temporary` (see file_temporary_name). If `status` is
 * PCCTP_OK and all was written it becomes `path`; otherwise it is removed. Takes NULL. */
Status gdal_commit(GDALDatasetH dataset, Status status, const char *temporary, const char *path,
                   Error *error);
