#include "lakes/scan.h"

#include <string.h>
#include <strings.h>

#include <cpl_string.h>

#include "base/file.h"
#include "lakes/layers.h"
#include "lakes/outline.h"

typedef struct {
    const LakeOptions *options;
    Stop stop;
    Scan *scan;
    LakeCatalogue *catalogue;
    bool only_waterbodies;
    int layers_read;
    LakeLayer layer;
    LakePiece place;
    OGRGeometryH polygons; /* of the feature in hand */
} Scanner;

static LakeExclusion size_exclusion(Box box, const LakeOptions *options) {
    Point size_m = box_size_m(box);
    if (fmax(size_m.x, size_m.y) > options->max_side_m)
        return LAKE_TOO_LARGE;
    return fmin(size_m.x, size_m.y) < options->min_side_m ? LAKE_TOO_SMALL : LAKE_EXCLUSIONS;
}

bool leave_out_by_size(Box box, const LakeOptions *options, LakeCatalogue *catalogue) {
    LakeExclusion reason = size_exclusion(box, options);
    if (reason != LAKE_EXCLUSIONS)
        catalogue->left_out[reason]++;
    return reason != LAKE_EXCLUSIONS;
}

static bool box_in_degrees(const LakeLayer *layer, Point *points, int count, Box *box) {
    if (transform_points(layer->to_lon_lat, points, count, NULL) != PCCTP_OK)
        return false;
    *box = footprint_of(points, count).box;
    return true;
}

/* The box that runs north-south and east-west, so that it is the same in any coordinate system. */
static bool measure(const Scanner *scanner, Box *box) {
    const LakeLayer *layer = &scanner->layer;
    OGREnvelope own;
    OGR_G_GetEnvelope(scanner->polygons, &own);
    *box = (Box){own.MinX, own.MinY, own.MaxX, own.MaxY};
    if (layer->in_degrees &&
        !(is_lon_lat((Point){own.MinX, own.MinY}) && is_lon_lat((Point){own.MaxX, own.MaxY})))
        return false;
    if (layer->in_degrees && own.MaxX - own.MinX < 180)
        return true;
    Point corners[] = {
        {own.MinX, own.MinY}, {own.MinX, own.MaxY}, {own.MaxX, own.MaxY}, {own.MaxX, own.MinY}};
    if (!box_in_degrees(layer, corners, COUNT_OF(corners), box))
        return false;
    if (!layer->in_degrees && size_exclusion(*box, scanner->options) == LAKE_TOO_SMALL)
        return true;
    /* Only the vertices give the exact box. One with too many keeps the rough one. */
    Lake outline = {0};
    bool placed = lake_add_rings(&outline, scanner->polygons, NULL) != PCCTP_OK ||
                  box_in_degrees(layer, outline.points.items, outline.points.count, box);
    lake_free(&outline);
    return placed;
}

static Status scan_feature(Scanner *scanner, OGRFeatureH feature, Error *error) {
    Scan *scan = scanner->scan;
    LakeCandidate candidate = {.piece = scanner->place};
    OGR_G_Empty(scanner->polygons);
    polygons_collect(OGR_F_GetGeometryRef(feature), scanner->polygons);
    bool empty = OGR_G_IsEmpty(scanner->polygons);
    if (empty || !measure(scanner, &candidate.box)) {
        scanner->catalogue->left_out[empty ? LAKE_NOT_A_POLYGON : LAKE_OFF_THE_MAP]++;
        return PCCTP_OK;
    }
    int seams_before = scan->seams.count;
    if (scanner->options->join_pieces)
        TRY(seams_add(&scan->seams, scanner->polygons, scanner->layer.in_degrees,
                      scan->candidates.count, error));
    if (scan->seams.count == seams_before &&
        leave_out_by_size(candidate.box, scanner->options, scanner->catalogue))
        return PCCTP_OK;

    char id[LAKE_ID_SIZE];
    lake_feature_id(&scanner->layer, feature, id);
    candidate.id = arena_copy(&scan->ids, id, strlen(id) + 1);
    candidate.piece.feature = OGR_F_GetFID(feature);
    candidate.piece.stamp = lake_feature_stamp(feature);
    return candidate.id && ARRAY_PUSH(&scan->candidates, candidate) ? PCCTP_OK
                                                                    : FAIL_NO_MEMORY(error);
}

static Status scan_features(Scanner *scanner, Error *error) {
    OGRLayerH handle = scanner->layer.handle;
    const char *where = scanner->options->where;
    int64_t unfiltered = *where ? OGR_L_GetFeatureCount(handle, true) : 0, count = 0;
    CPLErrorReset();
    if (*where && OGR_L_SetAttributeFilter(handle, where) != OGRERR_NONE)
        return FAIL_GDAL(error, PCCTP_BAD_INPUT, "lakes.where");
    OGR_L_ResetReading(handle);
    for (;; count++) {
        if (count % 1024 == 0 && stop_requested(scanner->stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        OGRFeatureH feature = OGR_L_GetNextFeature(handle);
        Status status = gdal_failed() ? FAIL_GDAL(error, PCCTP_BAD_INPUT, "reading failed%s",
                                                  *where ? ", or lakes.where is wrong" : "")
                        : feature     ? scan_feature(scanner, feature, error)
                                      : PCCTP_OK;
        OGR_F_Destroy(feature);
        TRY(status);
        if (!feature)
            break;
    }
    int64_t filtered = unfiltered > count ? unfiltered - count : 0;
    scanner->catalogue->left_out[LAKE_FILTERED] += filtered;
    scanner->catalogue->features_read += count + filtered;
    return PCCTP_OK;
}

/* A file inside a zip stands for the zip. */
static Status note_file(LakeCatalogue *catalogue, const char *path, Error *error) {
    const char *prefix = "/vsizip/";
    const char *zip_end = strcasestr(path, ".zip/");
    size_t length = strlen(path);
    if (strncmp(path, prefix, strlen(prefix)) == 0 && zip_end) {
        while (strncmp(path, prefix, strlen(prefix)) == 0)
            path += strlen(prefix);
        length = (size_t)(zip_end - path) + strlen(".zip");
    }
    const char *file = arena_format(&catalogue->strings, "%.*s", (int)length, path);
    if (!file)
        return FAIL_NO_MEMORY(error);
    bool wanted = file_exists(file) && !file_is_folder(file);
    for (int i = 0; wanted && i < catalogue->files.count; i++)
        wanted = strcmp(catalogue->files.items[i], file) != 0;
    return !wanted || ARRAY_PUSH(&catalogue->files, file) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status note_files(LakeCatalogue *catalogue, GDALDatasetH dataset, Error *error) {
    Tree tree = {0};
    const char *path = GDALGetDescription(dataset);
    Status status = tree_list(path, NULL, &catalogue->strings, &tree, error);
    for (int i = 0; status == PCCTP_OK && i < tree.count; i++)
        status = note_file(catalogue, tree.items[i].path, error);
    free(tree.items);
    char **companions = file_is_folder(path) ? NULL : GDALGetFileList(dataset);
    for (int i = 0; status == PCCTP_OK && companions && companions[i]; i++)
        status = note_file(catalogue, companions[i], error);
    CSLDestroy(companions);
    return status;
}

static Status scan_dataset(Scanner *scanner, GDALDatasetH dataset, Error *error) {
    int layers_before = scanner->layers_read, count = GDALDatasetGetLayerCount(dataset);
    for (int i = 0; i < count; i++) {
        OGRLayerH handle = GDALDatasetGetLayer(dataset, i);
        if (!lake_layer_is_wanted(handle, scanner->options, scanner->only_waterbodies))
            continue;
        scanner->place.layer = i;
        scanner->layers_read++;
        Status status = lake_layer_open(handle, scanner->options, &scanner->layer, error);
        if (status == PCCTP_OK)
            status = scan_features(scanner, error);
        lake_layer_close(&scanner->layer);
        if (status != PCCTP_OK) {
            error_prefix(error, "%s%s%s", GDALGetDescription(dataset), count > 1 ? ", layer " : "",
                         count > 1 ? OGR_L_GetName(handle) : "");
            return status;
        }
    }
    return scanner->layers_read > layers_before ? note_files(scanner->catalogue, dataset, error)
                                                : PCCTP_OK;
}

static bool has_waterbodies(GDALDatasetH dataset) {
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++)
        if (lake_layer_is_waterbody(GDALDatasetGetLayer(dataset, i)))
            return true;
    return false;
}

/* Scans the datasets from `first` on, which all came from one of lakes.path. */
static Status scan_path(Scanner *scanner, const Tree *datasets, int first, Error *error) {
    Status status = PCCTP_OK;
    scanner->only_waterbodies = false;
    for (int i = first; i < datasets->count; i++)
        if (strncasecmp(CPLGetFilename(datasets->items[i].path), "waterbody", 9) == 0 &&
            path_has_extension(datasets->items[i].path, "shp"))
            scanner->only_waterbodies = true;
    bool by_file_name = scanner->only_waterbodies;
    for (int i = first; status == PCCTP_OK && i < datasets->count; i++) {
        GDALDatasetH dataset;
        TRY(lake_dataset_open(datasets->items[i].path, &dataset, error));
        scanner->place.dataset = i;
        scanner->only_waterbodies = by_file_name || has_waterbodies(dataset);
        status = scan_dataset(scanner, dataset, error);
        gdal_close(dataset);
    }
    return status;
}

Status scan_layers(const LakeOptions *options, Stop stop, Scan *scan, LakeCatalogue *catalogue,
                   Error *error) {
    Scanner scanner = {options, stop, scan, catalogue,
                       .polygons = OGR_G_CreateGeometry(wkbMultiPolygon)};
    Tree datasets = {0};
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < options->path.count; i++) {
        const char *path = options->path.items[i];
        int first = datasets.count, layers_before = scanner.layers_read;
        status = lake_datasets_find(path, &catalogue->strings, &datasets, error);
        if (status == PCCTP_OK)
            status = scan_path(&scanner, &datasets, first, error);
        if (status == PCCTP_OK && datasets.count > first && scanner.layers_read == layers_before)
            status = FAIL(error, PCCTP_BAD_INPUT, "%s has no layer of polygons%s", path,
                          options->layers.count > 0 ? " that lakes.layers names" : "");
    }
    free(datasets.items);
    OGR_G_DestroyGeometry(scanner.polygons);
    return status;
}

void scan_free(Scan *scan) {
    if (!scan)
        return;
    free(scan->candidates.items);
    free(scan->seams.items);
    arena_free(&scan->ids);
    *scan = (Scan){0};
}
