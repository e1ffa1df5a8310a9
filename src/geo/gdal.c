#include "geo/gdal.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cpl_conv.h>

#include "base/array.h"
#include "base/file.h"

/* The user's own environment takes precedence over each of these. */
static const char *const configuration[][2] = {
    {"GDAL_CACHEMAX", "128"},                    /* MB; the default is a share of the whole node */
    {"GDAL_NUM_THREADS", "1"},                   /* one core for each rank */
    {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},    /* leave nothing beside the user's files */
    {"OGR_GEOMETRY_ACCEPT_UNCLOSED_RING", "YES"} /* they are closed on reading */
};

static void start_once(void) {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    for (int i = 0; i < COUNT_OF(configuration); i++)
        if (!CPLGetConfigOption(configuration[i][0], NULL))
            CPLSetConfigOption(configuration[i][0], configuration[i][1]);
    GDALAllRegister();
}

void gdal_start(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_once);
}

bool gdal_failed(void) {
    return CPLGetLastErrorType() >= CE_Failure;
}

void gdal_error_set(Error *error, const char *format, ...) {
    Error ours;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ours.message, sizeof ours.message, format, arguments);
    va_end(arguments);
    const char *theirs = CPLGetLastErrorMsg();
    error_set(error, "%s%s%s", ours.message, *theirs ? ": " : "", theirs);
    CPLErrorReset();
}

bool gdal_path_is_virtual(const char *path) {
    return strncmp(path, "/vsi", 4) == 0;
}

Status gdal_open(const char *path, unsigned kind, GDALDatasetH *dataset, Error *error) {
    gdal_start();
    CPLErrorReset();
    *dataset = GDALOpenEx(path, kind | GDAL_OF_VERBOSE_ERROR, NULL, NULL, NULL);
    if (*dataset) {
        CPLErrorReset();
        return PCCTP_OK;
    }
    if (!gdal_path_is_virtual(path) && access(path, R_OK) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path, strerror(errno));
    if (strstr(CPLGetLastErrorMsg(), "not recognized as"))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not a %s that GDAL reads, or is damaged", path,
                    kind & GDAL_OF_RASTER ? "raster" : "vector layer");
    return FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot open %s", path);
}

void gdal_close(GDALDatasetH dataset) {
    if (dataset)
        GDALClose(dataset);
}

Status gdal_commit(GDALDatasetH dataset, Status status, const char *temporary, const char *path,
                   Error *error) {
    CPLErrorReset();
    gdal_close(dataset);
    if (status == PCCTP_OK && gdal_failed())
        status = FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot write %s", path);
    if (status == PCCTP_OK)
        return file_commit(temporary, path, error);
    unlink(temporary);
    return status;
}
