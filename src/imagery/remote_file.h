/* A file at a URL, as GDAL can open it. Unlike GDAL's own /vsicurl/, it asks for no more than is
 * read, sends every request through request.h, and shares headers among the processes of a run. */
#pragma once

#include "geo/gdal.h"
#include "imagery/request.h"

/* Set the first three fields and zero the rest. For one thread. */
typedef struct {
    const ImageryOptions *options;
    Stop stop;
    const char *url;

    Status status; /* of the first request that failed, after which no more are made */
    Error error;   /* likewise; GDAL would pass on neither */
    char name[sizeof(Error) / 2]; /* for messages: the URL without any token */
    uint64_t size;
    Reply page; /* the bytes at hand, which start at `page_offset` */
    uint64_t page_offset;
} RemoteFile;

/* Call it before there are threads, since GDAL's list of file systems has no lock. */
void remote_files_start(void);

/* A thread may have one open at a time. Close the raster and then the file, whatever the result. */
Status remote_file_open(RemoteFile *file, GDALDatasetH *raster, Error *error);

/* What was shared of a file that proved `damaged` is withdrawn, so that it is fetched anew. */
void remote_file_close(RemoteFile *file, bool damaged);
