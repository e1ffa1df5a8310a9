#include "water/mosaic.h"

#include "base/file.h"
#include "base/keep.h"
#include "imagery/cache.h"
#include "imagery/geotiff.h"
#include "imagery/network.h"
#include "imagery/scene_cache.h"
#include "water/probability.h"

typedef struct {
    const char *path;
    Footprint footprint;
    double largest; /* see ProbabilityRaster */
} Tile;

struct Mosaic {
    ARRAY(Tile) tiles;
    bool simulated;
    uint64_t fingerprint;
    Arena arena;
};

static Status add_tile(Mosaic *mosaic, const char *path, Error *error) {
    GDALDatasetH raster;
    Point *edge = ARENA_NEW(&mosaic->arena, Point, EDGE_POINTS);
    if (!edge)
        return FAIL_NO_MEMORY(error);
    TRY(gdal_open(path, GDAL_OF_RASTER, &raster, error));
    Status status = raster_edge(raster, EPSG_LON_LAT, edge, error);
    mosaic->simulated |= raster_is_simulated(raster);
    gdal_close(raster);
    if (status != PCCTP_OK) {
        error_prefix(error, "%s", path);
        return status;
    }
    mosaic->fingerprint = hash_file_sample(mosaic->fingerprint, path);
    Tile tile = {path, footprint_of(edge, EDGE_POINTS), 0};
    return ARRAY_PUSH(&mosaic->tiles, tile) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status add_tiles(Mosaic *mosaic, const char *path, Error *error) {
    if (path_is_url(path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s: download probability rasters first", path);
    Tree files = {0};
    int count_before = mosaic->tiles.count;
    Status status = tree_list(path, NULL, &mosaic->arena, &files, error);
    for (int i = 0; status == PCCTP_OK && i < files.count; i++)
        if (!file_is_folder(path) || path_has_extension(files.items[i].path, RASTER_EXTENSIONS))
            status = add_tile(mosaic, files.items[i].path, error);
    free(files.items);
    if (status == PCCTP_OK && mosaic->tiles.count == count_before)
        return FAIL(error, PCCTP_BAD_INPUT, "%s holds no raster (" RASTER_EXTENSIONS ")", path);
    return status;
}

void mosaic_share(const Mosaic *mosaic) {
    SceneList list = {0};
    bool whole = true;
    for (int i = 0; whole && i < mosaic->tiles.count; i++) {
        const Tile *tile = &mosaic->tiles.items[i];
        whole = ARRAY_PUSH(&list.scenes, (Scene){.name = tile->path, .footprint = tile->footprint});
    }
    if (whole)
        scene_list_share(SHARED_INDEX_KEY, &list, mosaic->simulated);
    scene_list_free(&list);
}

/* Leaves the fingerprint 0: only the process that shares has a use for it. */
static bool load_shared(Mosaic *mosaic) {
    SceneList list = {0};
    uint64_t simulated = 0;
    if (!scene_list_load_shared(SHARED_INDEX_KEY, &list, &simulated) ||
        !ARRAY_RESERVE(&mosaic->tiles, list.scenes.count)) {
        scene_list_free(&list);
        return false;
    }
    for (const Scene *scene = list.scenes.items; mosaic->tiles.count < list.scenes.count; scene++)
        mosaic->tiles.items[mosaic->tiles.count++] = (Tile){scene->name, scene->footprint, 0};
    mosaic->simulated = simulated;
    mosaic->arena = list.strings;
    free(list.scenes.items);
    return true;
}

Status mosaic_open(const ImageryOptions *imagery, Mosaic **mosaic, Error *error) {
    *mosaic = NEW(Mosaic, 1);
    if (!*mosaic)
        return FAIL_NO_MEMORY(error);
    if (load_shared(*mosaic))
        return PCCTP_OK;
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < imagery->path.count; i++)
        status = add_tiles(*mosaic, imagery->path.items[i], error);
    if (status != PCCTP_OK) {
        mosaic_close(*mosaic);
        *mosaic = NULL;
    }
    return status;
}

void mosaic_close(Mosaic *mosaic) {
    if (!mosaic)
        return;
    free(mosaic->tiles.items);
    arena_free(&mosaic->arena);
    free(mosaic);
}

bool mosaic_is_simulated(const Mosaic *mosaic) {
    return mosaic->simulated;
}

uint64_t mosaic_fingerprint(const Mosaic *mosaic) {
    return mosaic->fingerprint;
}

bool mosaic_add_edges(const Mosaic *mosaic, LonLatList *points) {
    bool kept = true;
    for (int i = 0; i < mosaic->tiles.count; i++)
        for (int j = 0; j < mosaic->tiles.items[i].footprint.count; j++)
            kept = kept && ARRAY_PUSH(points, mosaic->tiles.items[i].footprint.points[j]);
    return kept;
}

/* `settled` says for each of the window's pixels whether later tiles may no longer change it. */
static Status sample_tile(Tile *tile, const LakeWindow *window, ProbabilityScale scale,
                          float *probability, bool *settled, int *filled, Error *error) {
    ProbabilityRaster raster = {.largest = tile->largest};
    TRY(gdal_open(tile->path, GDAL_OF_RASTER, &raster.dataset, error));
    float *values = NEW(float, window->grid.width * window->grid.height);
    Status status = values ? probability_sample(&raster, scale, &window->grid, values, error)
                           : FAIL_NO_MEMORY(error);
    bool zero_gives_way = status == PCCTP_OK && raster_hides_zero(raster.dataset);
    for (int i = 0; status == PCCTP_OK && i < window->count; i++) {
        int pixel = window->pixels[i];
        if (!settled[i] && !isnan(values[pixel])) {
            probability[pixel] = values[pixel];
            settled[i] = values[pixel] > 0 || !zero_gives_way;
            ++*filled;
        }
    }
    tile->largest = raster.largest;
    free(values);
    gdal_close(raster.dataset);
    return status;
}

static Status sample_tiles(Mosaic *mosaic, const SceneQuery *query, const MaskOptions *options,
                           float *probability, bool *settled, MaskRecord *record, Error *error) {
    for (Tile *tile = mosaic->tiles.items; tile < mosaic->tiles.items + mosaic->tiles.count;
         tile++) {
        if (!footprints_meet(&tile->footprint, &query->footprint))
            continue;
        int filled = 0;
        TRY(sample_tile(tile, query->window, options->scale, probability, settled, &filled, error));
        SceneRecord line = {.name = tile->path,
                            .date = "",
                            .threshold = NAN,
                            .skipped = filled > 0 ? NULL : "adds no data over the lake"};
        if (!arena_keep_string(&record->strings, &line.name) || !ARRAY_PUSH(&record->scenes, line))
            return FAIL_NO_MEMORY(error);
        record->scenes_used += filled > 0;
    }
    return PCCTP_OK;
}

Status mosaic_sample(Mosaic *mosaic, const SceneQuery *query, const MaskOptions *options,
                     float *probability, MaskRecord *record, Error *error) {
    for (int i = 0; i < query->window->count; i++)
        probability[query->window->pixels[i]] = NAN;
    bool *settled = NEW(bool, query->window->count);
    Status status = settled
                        ? sample_tiles(mosaic, query, options, probability, settled, record, error)
                        : FAIL_NO_MEMORY(error);
    free(settled);
    return status;
}
