#include "water/masker.h"

#include <string.h>

#include "base/random.h"
#include "geo/raster.h"
#include "geo/tree.h"
#include "imagery/archive.h"
#include "imagery/cache.h"
#include "imagery/network.h"
#include "imagery/scale.h"
#include "imagery/simulator.h"
#include "imagery/stac_search.h"
#include "water/compose.h"
#include "water/mask_file.h"
#include "water/mosaic.h"

/* Raise it when the same scenes would give another mask. Older entries are then passed over. */
#define CACHE_FOLDER "masks-2"

struct Masker {
    const ImageryOptions *imagery;
    const MaskOptions *options;
    ImagerySource kind;
    SceneSource *source; /* one of these two */
    Mosaic *mosaic;
    Transform *to_lon_lat; /* from the last lake's zone */
    int epsg;
};

ImagerySource imagery_source_of(const ImageryOptions *imagery) {
    if (imagery->source != IMAGERY_AUTO)
        return imagery->source;
    if (imagery->path.count == 0)
        return IMAGERY_SIMULATED;
    const char *first = imagery->path.items[0];
    return path_is_url(first) && !path_has_extension(first, "json|geojson|tif|tiff|jp2|zip")
               ? IMAGERY_STAC
               : IMAGERY_FILES;
}

static Status check_settings(const ImageryOptions *imagery, ImagerySource kind, Error *error) {
    if (kind == IMAGERY_SIMULATED && imagery->path.count > 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "imagery.path is set, but imagery.source is simulated; set that to auto");
    if (kind != IMAGERY_SIMULATED && imagery->path.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "imagery.source asks for real imagery, but imagery.path is empty");
    TRY(scale_parse(imagery->scale, &(Scale){0}, error));
    return periods_check(imagery->dates, error);
}

Status masker_open(const ImageryOptions *imagery, const SimulatorOptions *simulator,
                   const MaskOptions *options, Stop stop, Masker **masker, Error *error) {
    *masker = NULL;
    Masker opened = {.imagery = imagery, .options = options, .kind = imagery_source_of(imagery)};
    TRY(check_settings(imagery, opened.kind, error));
    if (opened.kind == IMAGERY_SIMULATED)
        TRY(simulator_open(imagery, simulator, &opened.source, error));
    else if (opened.kind == IMAGERY_STAC)
        TRY(stac_search_open(imagery, &opened.source, error));
    else if (opened.kind == IMAGERY_PROBABILITY)
        TRY(mosaic_open(imagery, &opened.mosaic, error));
    else
        TRY(archive_open(imagery, stop, &opened.source, error));
    *masker = NEW(Masker, 1);
    if (!*masker) {
        scene_source_close(opened.source);
        mosaic_close(opened.mosaic);
        return FAIL_NO_MEMORY(error);
    }
    **masker = opened;
    return PCCTP_OK;
}

void masker_close(Masker *masker) {
    if (!masker)
        return;
    scene_source_close(masker->source);
    mosaic_close(masker->mosaic);
    transform_close(masker->to_lon_lat);
    free(masker);
}

bool masker_is_simulated(const Masker *masker) {
    return masker->mosaic ? mosaic_is_simulated(masker->mosaic) : masker->kind == IMAGERY_SIMULATED;
}

bool masker_caches(const Masker *masker) {
    return (masker->kind == IMAGERY_FILES || masker->kind == IMAGERY_STAC) &&
           cache_is_on(masker->imagery, masker->source->remote);
}

uint64_t masker_fingerprint(const Masker *masker) {
    return masker->mosaic ? mosaic_fingerprint(masker->mosaic) : masker->source->fingerprint;
}

bool masker_add_edges(const Masker *masker, LonLatList *points) {
    if (masker->mosaic)
        return mosaic_add_edges(masker->mosaic, points);
    const SceneList *index = masker->kind == IMAGERY_FILES ? archive_scenes(masker->source) : NULL;
    bool kept = true;
    for (int i = 0; index && i < index->scenes.count; i++) {
        const Scene *scene = &index->scenes.items[i];
        for (int j = 0; scene->state == SCENE_SOUND && j < scene->footprint.count; j++)
            kept = kept && ARRAY_PUSH(points, scene->footprint.points[j]);
    }
    return kept;
}

static Status locate(Masker *masker, const Grid *grid, Point edge[EDGE_POINTS],
                     Footprint *footprint, Error *error) {
    if (!masker->to_lon_lat || masker->epsg != grid->epsg) {
        transform_close(masker->to_lon_lat);
        masker->epsg = grid->epsg;
        TRY(transform_open_epsg(grid->epsg, EPSG_LON_LAT, &masker->to_lon_lat, error));
    }
    grid_edge(grid, edge);
    TRY(transform_points(masker->to_lon_lat, edge, EDGE_POINTS, error));
    *footprint = footprint_of(edge, EDGE_POINTS);
    return PCCTP_OK;
}

static const char *why_left_out(const LakeWindow *window, const Mask *mask,
                                const MaskRecord *record) {
    if (record->scenes.count == 0)
        return "no scene covers the lake";
    if (record->scenes_used == 0)
        return "no usable scene";
    for (int i = 0; i < window->inside_count; i++)
        if (mask->probability[window->pixels[i]] > 0)
            return NULL;
    return "no water";
}

static Status fill_mask(Masker *masker, SceneQuery query, Mask *mask, MaskRecord *record,
                        Error *error) {
    Point edge[EDGE_POINTS];
    mask->grid = query.window->grid;
    mask->probability = NEW(float, mask->grid.width * mask->grid.height);
    if (!mask->probability)
        return FAIL_NO_MEMORY(error);
    if (masker->kind != IMAGERY_SIMULATED)
        TRY(locate(masker, &mask->grid, edge, &query.footprint, error));
    if (masker->mosaic)
        TRY(mosaic_sample(masker->mosaic, &query, masker->options, mask->probability, record,
                          error));
    else
        TRY(compose_passes(masker->source, &query, masker->options, mask->probability, record,
                           error));
    if (record->scenes_used == 0 && record->scenes_unreadable > 0)
        return FAIL(error, PCCTP_IO_FAILED, "no scene could be used, and %d could not be read",
                    record->scenes_unreadable);
    record->left_out = why_left_out(query.window, mask, record);
    return PCCTP_OK;
}

/* Gives even a lake that is left out a mask, which holds its record in the cache. */
static Status compute(Masker *masker, const Lake *lake, uint64_t run_seed, Stop stop, Mask *mask,
                      MaskRecord *record, Error *error) {
    const MaskOptions *options = masker->options;
    LakeWindow window;
    Status status = lake_window_make(lake, options->pixel_m, options->margin_m, options->band_m,
                                     &window, error);
    mask->simulated = masker_is_simulated(masker);
    SceneQuery query = {.window = &window,
                        .seed = seed_for(seed_for(run_seed, lake->id, 0), "imagery", 0),
                        .stop = stop};
    if (status == PCCTP_OK)
        status = fill_mask(masker, query, mask, record, error);
    lake_window_free(&window);
    return status;
}

static uint64_t cache_key(const Masker *masker, const Lake *lake) {
    uint64_t key = masker->source->revision + masker->source->fingerprint + (uint64_t)lake->epsg;
    /* To the centimetre, since nodes may differ in a transform's last digits. */
    for (int i = 0; i < lake->points.count; i++) {
        long long place[] = {llround(lake->points.items[i].x * 100),
                             llround(lake->points.items[i].y * 100)};
        key = hash_bytes(key, place, sizeof place);
    }
    key = hash_options(key, &imagery_section, masker->imagery);
    return hash_options(key, &mask_section, masker->options);
}

static bool recall(const Masker *masker, const char *path, Mask *mask, MaskRecord *record) {
    bool whole = mask_read_record(path, record, NULL) == PCCTP_OK &&
                 !mask_record_is_empty(record) &&
                 (record->left_out || mask_read(path, masker->options, mask, NULL) == PCCTP_OK);
    if (!whole)
        mask_record_free(record);
    record->from_cache = whole;
    return whole;
}

static Status compute_or_recall(Masker *masker, const Lake *lake, Stop stop, Mask *mask,
                                MaskRecord *record, Error *error) {
    Text path = {0};
    Status status =
        cache_path(masker->imagery, CACHE_FOLDER, cache_key(masker, lake), "tif", &path, error);
    if (status == PCCTP_OK && !recall(masker, path.data, mask, record)) {
        status = compute(masker, lake, 0, stop, mask, record, error);
        bool final = status == PCCTP_OK && record->scenes_unreadable == 0;
        if (final)
            status = cache_prepare(path.data, error);
        if (final && status == PCCTP_OK)
            status = mask_write(path.data, mask, record, error);
    }
    text_free(&path);
    return status;
}

Status masker_make(Masker *masker, const Lake *lake, uint64_t run_seed, Stop stop, Mask *mask,
                   MaskRecord *record, Error *error) {
    *mask = (Mask){0};
    *record = (MaskRecord){0};
    if (lake->generated && !masker_is_simulated(masker))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "real imagery cannot show a generated lake; set lakes.path");
    Status status = masker_caches(masker)
                        ? compute_or_recall(masker, lake, stop, mask, record, error)
                        : compute(masker, lake, run_seed, stop, mask, record, error);
    if (status != PCCTP_OK || record->left_out)
        mask_free(mask);
    return status;
}
