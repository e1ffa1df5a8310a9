/* The header of a raster file as a flat list of layers, whether it has bands, variables or a time
 * axis. What the layers show is for file_scenes.h to say. */
#pragma once

#include "base/clock.h"
#include "imagery/options.h"
#include "imagery/scene.h"

typedef struct {
    BandFile file;     /* the path is GDAL's, for a variable of a NetCDF file */
    int place;         /* among all the file's layers, from 1 */
    const char *label; /* may be empty */
    Moment moment;     /* its own, if it has one */
    bool is_bytes, declares_scale;
    bool is_mask; /* marked as alpha, or the unlabelled second of two that is only off or on */
    Footprint footprint;
    double pixel_m;
    const char *problem; /* why it cannot be placed on the map, or NULL */
} Layer;

/* All zeros is empty. */
typedef struct {
    ARRAY(Layer) layers;
    Moment taken, written; /* by its tags */
    int baseline;
    Text product_tags; /* the values of those that may name a product */
    bool has_variables;
    Arena arena;
} RasterFile;

/* Free the file whatever the result. One that cannot be read is PCCTP_IO_FAILED. */
Status raster_file_read(const char *path, const ImageryOptions *options, Stop stop,
                        RasterFile *file, Error *error);
void raster_file_free(RasterFile *file);
