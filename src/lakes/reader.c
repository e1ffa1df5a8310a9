/* The loading half of catalogue.h. */
#include "lakes/catalogue.h"

#include <stdio.h>

#include "geo/footprint.h"
#include "lakes/generator.h"
#include "lakes/layers.h"
#include "lakes/outline.h"

enum { MOST_OPEN_LAYERS = 32, MOST_PARTS = 1000, UTM_CODES = 200 };

typedef struct {
    LakePiece place;
    GDALDatasetH dataset;
    LakeLayer layer;
    Transform *to_utm[UTM_CODES]; /* by EPSG code, which is 32601 to 32760 */
} OpenLayer;

struct LakeReader {
    const LakeOptions *options;
    uint64_t run_seed;
    Tree datasets;
    Arena strings;
    OpenLayer open[MOST_OPEN_LAYERS];
    int opened; /* ever; the oldest makes way for a new one */
};

/* A lake's polygons so far, in the coordinate system of its first piece. */
typedef struct {
    OGRGeometryH polygons;
    LakePiece first;
    OGRSpatialReferenceH crs;
} Gathering;

static void close_layer(OpenLayer *open) {
    for (int i = 0; i < UTM_CODES; i++)
        transform_close(open->to_utm[i]);
    lake_layer_close(&open->layer);
    gdal_close(open->dataset);
    *open = (OpenLayer){0};
}

static Status changed(const char *what, Error *error) {
    return FAIL_GDAL(error, PCCTP_IO_FAILED,
                     "%s is damaged, or changed after its lakes were listed", what);
}

static Status open_layer(LakeReader *reader, LakePiece piece, OpenLayer **found, Error *error) {
    for (*found = reader->open; *found < reader->open + MOST_OPEN_LAYERS; ++*found)
        if ((*found)->dataset && (*found)->place.dataset == piece.dataset &&
            (*found)->place.layer == piece.layer)
            return PCCTP_OK;
    if (piece.dataset >= reader->datasets.count)
        return changed("lakes.path", error);
    const char *path = reader->datasets.items[piece.dataset].path;
    OpenLayer *open = *found = &reader->open[reader->opened++ % MOST_OPEN_LAYERS];
    close_layer(open);
    open->place = piece;
    TRY(lake_dataset_open(path, &open->dataset, error));
    OGRLayerH handle = GDALDatasetGetLayer(open->dataset, piece.layer);
    Status status = handle ? lake_layer_open(handle, reader->options, &open->layer, error)
                           : changed(path, error);
    if (status != PCCTP_OK)
        close_layer(open);
    return status;
}

static Status gather_piece(LakeReader *reader, LakePiece piece, Gathering *gathering, Lake *lake,
                           Error *error) {
    OpenLayer *open;
    TRY(open_layer(reader, piece, &open, error));
    if (!gathering->crs) {
        gathering->first = piece;
        gathering->crs = open->layer.crs;
        OSRReference(gathering->crs);
    }
    CPLErrorReset();
    OGRFeatureH feature = lake_feature_find(&open->layer, piece.feature, piece.stamp);
    OGRGeometryH geometry = feature ? OGR_F_GetGeometryRef(feature) : NULL;
    bool loaded = geometry;
    if (loaded && open->layer.crs != gathering->crs &&
        !OSRIsSame(open->layer.crs, gathering->crs)) {
        OGR_G_AssignSpatialReference(geometry, open->layer.crs);
        loaded = OGR_G_TransformTo(geometry, gathering->crs) == OGRERR_NONE;
    }
    if (loaded)
        polygons_collect(geometry, gathering->polygons);
    if (loaded && !*lake->name)
        lake_feature_name(&open->layer, feature, lake->name);
    OGR_F_Destroy(feature);
    return loaded ? PCCTP_OK : changed(GDALGetDescription(open->dataset), error);
}

static Status project(LakeReader *reader, LakePiece piece, Lake *lake, Error *error) {
    if (lake->points.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "the outline encloses nothing");
    OpenLayer *open;
    TRY(open_layer(reader, piece, &open, error));
    Box box = box_around(lake->points.items, lake->points.count);
    Point centre = {(box.west + box.east) / 2, (box.south + box.north) / 2};
    if (open->layer.in_degrees && box.east - box.west > 180)
        centre.x += 180; /* it is cut at the date line */
    TRY(transform_points(open->layer.to_lon_lat, &centre, 1, error));
    lake->epsg = utm_epsg(centre);
    Transform **to_utm = &open->to_utm[lake->epsg % UTM_CODES];
    if (!*to_utm)
        TRY(transform_open_to(open->layer.crs, lake->epsg, to_utm, error));
    return transform_points(*to_utm, lake->points.items, lake->points.count, error);
}

/* Loads several entries as one lake, under the id of the first. */
static Status load_together(LakeReader *reader, const LakeEntry *entries, int count, Lake *lake,
                            Error *error) {
    if (reader->options->path.count == 0)
        return lake_generate(reader->run_seed, (int)entries->pieces[0].feature, lake, error);
    *lake = (Lake){0};
    snprintf(lake->id, sizeof lake->id, "%s", entries->id);
    Gathering gathering = {.polygons = OGR_G_CreateGeometry(wkbMultiPolygon)};
    Status status = PCCTP_OK;
    for (const LakeEntry *entry = entries; entry < entries + count; entry++)
        for (int i = 0; status == PCCTP_OK && i < entry->piece_count; i++)
            status = gather_piece(reader, entry->pieces[i], &gathering, lake, error);
    if (status == PCCTP_OK)
        status = lake_add_union(lake, gathering.polygons, error);
    if (status == PCCTP_OK)
        status = project(reader, gathering.first, lake, error);
    OGR_G_DestroyGeometry(gathering.polygons);
    OSRRelease(gathering.crs);
    return status;
}

Status lake_reader_open(const LakeOptions *options, uint64_t run_seed, LakeReader **reader,
                        Error *error) {
    *reader = NEW(LakeReader, 1);
    if (!*reader)
        return FAIL_NO_MEMORY(error);
    (*reader)->options = options;
    (*reader)->run_seed = run_seed;
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < options->path.count; i++)
        status = lake_datasets_find(options->path.items[i], &(*reader)->strings,
                                    &(*reader)->datasets, error);
    if (status != PCCTP_OK) {
        lake_reader_close(*reader);
        *reader = NULL;
    }
    return status;
}

Status lake_reader_load(LakeReader *reader, const LakeEntry *entry, Lake *lake, Error *error) {
    return load_together(reader, entry, 1, lake, error);
}

void lake_reader_close(LakeReader *reader) {
    if (!reader)
        return;
    for (int i = 0; i < MOST_OPEN_LAYERS; i++)
        close_layer(&reader->open[i]);
    free(reader->datasets.items);
    arena_free(&reader->strings);
    free(reader);
}

Status lake_read(const char *path, const LakeOptions *options, uint64_t run_seed, Lake *lake,
                 Error *error) {
    *lake = (Lake){0};
    LakeOptions any_size = *options;
    any_size.path = (StringList){&path, path ? 1 : 0};
    any_size.min_side_m = 0;
    any_size.max_side_m = INFINITY;
    any_size.limit = path ? MOST_PARTS : 1;
    any_size.join_pieces = options->join_pieces && options->ids.count > 0;

    LakeCatalogue catalogue;
    LakeReader *reader = NULL;
    Status status = lake_catalogue_scan(&any_size, run_seed, (Stop){0}, &catalogue, error);
    if (status == PCCTP_OK && catalogue.left_out[LAKE_PAST_LIMIT] > 0)
        status = FAIL(error, PCCTP_BAD_INPUT,
                      "%s holds %lld lakes; choose one with lakes.ids (such as %s) or lakes.where",
                      path, (long long)catalogue.left_out[LAKE_PAST_LIMIT] + MOST_PARTS,
                      catalogue.entries.items[0].id);
    if (status == PCCTP_OK)
        status = lake_reader_open(&any_size, run_seed, &reader, error);
    if (status == PCCTP_OK) {
        status =
            load_together(reader, catalogue.entries.items, catalogue.entries.count, lake, error);
        if (status != PCCTP_OK && path)
            error_prefix(error, "%s", path);
    }
    lake_reader_close(reader);
    lake_catalogue_free(&catalogue);
    return status;
}
