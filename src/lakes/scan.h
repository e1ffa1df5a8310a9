/* One pass over the layers, which keeps only the few facts needed to choose lakes. */
#pragma once

#include "geo/footprint.h"
#include "lakes/catalogue.h"
#include "lakes/seams.h"

/* A feature that is a lake of the right size, or may be a piece of one. */
typedef struct {
    const char *id;
    LakePiece piece;
    Box box; /* in degrees */
} LakeCandidate;

typedef struct {
    ARRAY(LakeCandidate) candidates;
    Seams seams; /* whose owners are places in `candidates` */
    Arena ids;
} Scan;

/* Adds the files read, and the features left out so far, to the catalogue. */
Status scan_layers(const LakeOptions *options, Stop stop, Scan *scan, LakeCatalogue *catalogue,
                   Error *error);
void scan_free(Scan *scan);

/* If a lake with this bounding box fails the size filter, counts it as left out. */
bool leave_out_by_size(Box box, const LakeOptions *options, LakeCatalogue *catalogue);
