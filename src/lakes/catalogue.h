/* The lakes of an experiment. One process lists them; any process can then load one by its entry.
 */
#pragma once

#include <stdint.h>

#include "base/clock.h"
#include "lakes/lake.h"
#include "lakes/options.h"

enum { LAKE_MOST_PIECES = 12 };

/* Where a feature is kept. For a generated lake, `feature` is its number. */
typedef struct {
    int32_t dataset, layer;
    int64_t feature;
    uint64_t stamp; /* of its geometry, to be sure of getting the same one back */
} LakePiece;

/* Plain bytes without pointers, so it can be sent to another process as it is. */
typedef struct {
    char id[LAKE_ID_SIZE]; /* unique in the catalogue, and the same whatever lakes.limit is */
    double box_area_m2;    /* of the bounding box: a measure of the work */
    Point middle;          /* of that box, in degrees; zeros for a generated lake */
    int piece_count;
    LakePiece pieces[LAKE_MOST_PIECES];
} LakeEntry;

/* Why a feature did not become an entry. */
typedef enum {
    LAKE_FILTERED,
    LAKE_NOT_A_POLYGON,
    LAKE_OFF_THE_MAP,
    LAKE_JOINED,
    LAKE_TOO_SMALL,
    LAKE_TOO_LARGE,
    LAKE_TOO_MANY_PIECES,
    LAKE_PAST_LIMIT,
    LAKE_EXCLUSIONS
} LakeExclusion;

/* Short phrases for reports, such as "too small". */
extern const char *const lake_exclusion_names[LAKE_EXCLUSIONS];

typedef struct {
    ARRAY(LakeEntry) entries; /* in the order of the files */
    int64_t features_read;    /* the entries plus all that was left out */
    int64_t left_out[LAKE_EXCLUSIONS];
    ARRAY(const char *) files; /* every file on disk that was read, for checksums */
    bool generated;
    Arena strings;
} LakeCatalogue;

/* Streams through lakes.path once, or generates lakes from `run_seed` where that is empty. Fails
 * if no lake is left. Free the catalogue whatever the result. */
Status lake_catalogue_scan(const LakeOptions *options, uint64_t run_seed, Stop stop,
                           LakeCatalogue *catalogue, Error *error);
void lake_catalogue_free(LakeCatalogue *catalogue);

/* Keeps files and coordinate transforms open from one lake to the next. */
typedef struct LakeReader LakeReader;

/* Takes the same options and seed as the scan. `options` must outlive the reader. */
Status lake_reader_open(const LakeOptions *options, uint64_t run_seed, LakeReader **reader,
                        Error *error);
/* Reads that lake's features alone. Free the lake whatever the result. */
Status lake_reader_load(LakeReader *reader, const LakeEntry *entry, Lake *lake, Error *error);
void lake_reader_close(LakeReader *reader);

/* For --lake FILE: all the polygons in `path` that pass lakes.where and lakes.ids, of any size, as
 * one lake. A NULL path gives a generated lake: the one that lakes.ids names, or the first. */
Status lake_read(const char *path, const LakeOptions *options, uint64_t run_seed, Lake *lake,
                 Error *error);
