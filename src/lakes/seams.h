/* Map series cut a large lake where it crosses from one sheet to the next. Each piece then has a
 * straight edge along a side of its own bounding box, a seam, which the next piece shares. Keeping
 * only those lets the pieces be matched after a single pass over millions of features. */
#pragma once

#include <stdint.h>

#include <ogr_api.h>

#include "base/array.h"
#include "base/error.h"

/* Coordinates are the layer's own, in steps of about a centimetre. */
typedef struct {
    int32_t line, from, to;
    unsigned side : 2;
    unsigned owner : 30;
} Seam;

typedef ARRAY(Seam) Seams;

/* Appends the seams of a multipolygon, as those of feature `owner`. */
Status seams_add(Seams *seams, OGRGeometryH polygons, bool in_degrees, int owner, Error *error);

/* Sets first_piece[i] to the lowest feature of the lake that feature i is part of. */
void seams_match(Seams *seams, int *first_piece, int feature_count);
