#include "water/masker.h"

#include <string.h>

#include "base/random.h"
#include "geo/raster.h"
#include "geo/tree.h"
#include "imagery/archive.h"
#include "imagery/cache.h"
#include "imagery/link.h"
#include "imagery/remote_file.h"
#include "imagery/scale.h"
#include "imagery/simulator.h"
#include "imagery/stac_search.h"
#include "water/compose.h"
#include "water/mask_file.h"
#include "water/mosaic.h"
#include "water/pass_image.h"
#include "water/recheck.h"

#define CACHE_FOLDER "masks-" MASK_METHOD

/* Where 0.1.0 kept its masks, and the settings that went into their keys. */
#define FIRST_CACHE_FOLDER "masks-1"
#define FIRST_IMAGERY_KEYS " source path dates green_band nir_band scl_band offset collection "
#define FIRST_MASK_KEYS                                                                            \
    " pixel_m margin_m band_m unseen_classes white_reflectance max_cloud threshold fixed_ndwi "    \
    "scale "

struct Masker {
    const ImageryOptions *imagery;
    const MaskOptions *options;
    ImagerySource kind;
    SceneSource *source; /* one of these two */
    Mosaic *mosaic;
    ThreadPool *pool;      /* unless it is simulated */
    Transform *to_lon_lat; /* from the last lake's zone */
    int epsg;
    bool keeps_passes, accepts_first_cache;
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
    if (imagery->refresh && imagery->offline)
        return FAIL(error, PCCTP_BAD_INPUT, "imagery.refresh and imagery.offline are both set");
    return periods_check(imagery->dates, error);
}

static bool is_archive(const Masker *masker) {
    return masker->kind == IMAGERY_FILES || masker->kind == IMAGERY_WATER;
}

static bool is_remote(const Masker *masker) {
    return masker->source && masker->source->remote;
}

/* Threads serve to wait for servers. A rank has one core, so files are read one at a time. */
static ThreadPool *open_pool(const Masker *masker) {
    if (!is_remote(masker))
        return thread_pool_open(1);
    remote_files_start();
    int connections = masker->imagery->connections;
    return thread_pool_open(connections > 0 ? connections : POOL_MOST_THREADS);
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
    opened.pool = opened.kind == IMAGERY_SIMULATED ? NULL : open_pool(&opened);
    *masker = opened.pool || opened.kind == IMAGERY_SIMULATED ? NEW(Masker, 1) : NULL;
    if (!*masker) {
        thread_pool_close(opened.pool);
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
    thread_pool_close(masker->pool);
    scene_source_close(masker->source);
    mosaic_close(masker->mosaic);
    transform_close(masker->to_lon_lat);
    free(masker);
}

void masker_share_index(const Masker *masker) {
    if (masker->mosaic)
        mosaic_share(masker->mosaic);
    else if (is_archive(masker))
        archive_share(masker->source);
}

/* Requests have a time limit of their own, and threads that queue for them lie still for longer. */
void masker_end_on_hang(Masker *masker) {
    if (masker->pool && !is_remote(masker))
        thread_pool_end_on_stall(masker->pool, masker->imagery->timeout_s);
}

void masker_keep_passes(Masker *masker) {
    masker->keeps_passes = true;
}

void masker_accept_first_cache(Masker *masker) {
    masker->accepts_first_cache = true;
}

bool masker_is_simulated(const Masker *masker) {
    return masker->mosaic ? mosaic_is_simulated(masker->mosaic) : masker->kind == IMAGERY_SIMULATED;
}

bool masker_caches(const Masker *masker) {
    return (is_archive(masker) || masker->kind == IMAGERY_STAC) &&
           cache_is_on(masker->imagery, masker->source->remote);
}

uint64_t masker_fingerprint(const Masker *masker) {
    return masker->mosaic ? mosaic_fingerprint(masker->mosaic) : masker->source->fingerprint;
}

bool masker_add_edges(const Masker *masker, LonLatList *points) {
    if (masker->mosaic)
        return mosaic_add_edges(masker->mosaic, points);
    const SceneList *index = is_archive(masker) ? archive_scenes(masker->source) : NULL;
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

/* A query, and what it points to. */
typedef struct {
    SceneQuery query;
    LakeWindow window;
    Point edge[EDGE_POINTS];
} OpenQuery;

/* Free the window whatever the result. */
static Status open_query(Masker *masker, const Lake *lake, uint64_t run_seed, Stop stop,
                         OpenQuery *open, Error *error) {
    const MaskOptions *options = masker->options;
    open->query = (SceneQuery){.window = &open->window,
                               .seed = seed_for(seed_for(run_seed, lake->id, 0), "imagery", 0),
                               .stop = stop,
                               .pool = masker->pool};
    TRY(lake_window_make(lake, options->pixel_m, options->margin_m, options->band_m, &open->window,
                         error));
    return masker->kind == IMAGERY_SIMULATED
               ? PCCTP_OK
               : locate(masker, &open->window.grid, open->edge, &open->query.footprint, error);
}

typedef struct {
    const Masker *masker;
    const SceneQuery *query;
    Mask *mask;
    MaskRecord *record;
    Error *error;
    Status status;
} MosaicCall;

static void call_mosaic(void *context) {
    MosaicCall *call = context;
    call->status = mosaic_sample(call->masker->mosaic, call->query, call->masker->options,
                                 call->mask->probability, call->record, call->error);
}

static Status fill_mask(const Masker *masker, const SceneQuery *query, Mask *mask,
                        MaskRecord *record, Error *error) {
    mask->simulated = masker_is_simulated(masker);
    mask->grid = query->window->grid;
    mask->probability = NEW(float, mask->grid.width * mask->grid.height);
    if (!mask->probability)
        return FAIL_NO_MEMORY(error);
    if (masker->mosaic) {
        MosaicCall call = {masker, query, mask, record, error, PCCTP_OK};
        thread_pool_run(masker->pool, 1, call_mosaic, &call);
        TRY(call.status);
    } else {
        /* A later run may want the passes of a cached mask, and be unable to fetch them. */
        MaskPasses *passes = masker->keeps_passes || masker_caches(masker) ? &mask->passes : NULL;
        TRY(compose_passes(masker->source, query, masker->options, mask->probability, passes,
                           record, error));
    }
    if (record->scenes_used == 0 && record->scenes_unreadable > 0)
        return FAIL(error, PCCTP_IO_FAILED, "no scene could be used, and %d could not be read",
                    record->scenes_unreadable);
    record->left_out = why_left_out(query->window, mask, record);
    return PCCTP_OK;
}

/* Gives even a lake that is left out a mask, which holds its record in the cache. */
static Status compute(Masker *masker, const Lake *lake, uint64_t run_seed, Stop stop, Mask *mask,
                      MaskRecord *record, Error *error) {
    OpenQuery open;
    Status status = open_query(masker, lake, run_seed, stop, &open, error);
    if (status == PCCTP_OK)
        status = fill_mask(masker, &open.query, mask, record, error);
    lake_window_free(&open.window);
    return status;
}

static uint64_t hash_lake_and_scenes(const Masker *masker, const Lake *lake) {
    uint64_t key = masker->source->revision + masker->source->fingerprint + (uint64_t)lake->epsg;
    /* To the centimetre, since nodes may differ in a transform's last digits. */
    for (int i = 0; i < lake->points.count; i++) {
        long long place[] = {llround(lake->points.items[i].x * 100),
                             llround(lake->points.items[i].y * 100)};
        key = hash_bytes(key, place, sizeof place);
    }
    return key;
}

static uint64_t cache_key(const Masker *masker, const Lake *lake) {
    uint64_t key =
        hash_options(hash_lake_and_scenes(masker, lake), &imagery_section, masker->imagery);
    return hash_options(key, &mask_section, masker->options);
}

static bool recall(const Masker *masker, const char *path, Mask *mask, MaskRecord *record) {
    bool whole = mask_read_record(path, record, NULL) == PCCTP_OK &&
                 !mask_record_is_empty(record) &&
                 (record->left_out || mask_read(path, masker->options, mask, NULL) == PCCTP_OK);
    if (whole && !record->left_out && masker->keeps_passes)
        whole = pass_image_read(path, mask, NULL) == PCCTP_OK;
    if (!whole) {
        mask_free(mask);
        mask_record_free(record);
    }
    record->from_cache = whole;
    return whole;
}

static bool recall_first(const Masker *masker, const Lake *lake, Mask *mask, MaskRecord *record) {
    uint64_t key = hash_lake_and_scenes(masker, lake);
    Text path = {0};
    bool found =
        (masker->accepts_first_cache || masker->imagery->offline) &&
        hash_known_options(&key, &imagery_section, masker->imagery, FIRST_IMAGERY_KEYS) &&
        hash_known_options(&key, &mask_section, masker->options, FIRST_MASK_KEYS) &&
        cache_path(masker->imagery, FIRST_CACHE_FOLDER, key, "tif", &path, NULL) == PCCTP_OK &&
        recall(masker, path.data, mask, record);
    text_free(&path);
    return found;
}

/* A mask that was made without some scenes stands only for those who would go on without them, and
 * only while they still cannot be read. */
static Status check_recalled(Masker *masker, const Lake *lake, Stop stop, const MaskRecord *record,
                             bool *stands, Error *error) {
    const ImageryOptions *imagery = masker->imagery;
    bool is_partial = record->scenes_unreadable > 0;
    *stands = !is_partial || imagery->skip_unreadable;
    if (!*stands && imagery->offline && is_remote(masker))
        return FAIL(error, PCCTP_IO_FAILED,
                    "the cached " MASK_INCOMPLETE "; set imagery.skip_unreadable to use it",
                    record->scenes_damaged);
    if (!*stands || !(imagery->refresh || (is_partial && !imagery->offline)))
        return PCCTP_OK;
    OpenQuery open;
    Status status = open_query(masker, lake, 0, stop, &open, error);
    if (status == PCCTP_OK)
        status = recheck_record(masker->source, &open.query, record, stands, error);
    lake_window_free(&open.window);
    return status;
}

static Status compute_or_recall_at(Masker *masker, const char *path, const Lake *lake, Stop stop,
                                   Mask *mask, MaskRecord *record, Error *error) {
    Mask cached = {0};
    bool stands =
        recall(masker, path, &cached, record) || recall_first(masker, lake, &cached, record);
    Status status = stands ? check_recalled(masker, lake, stop, record, &stands, error) : PCCTP_OK;
    if (stands || status != PCCTP_OK) {
        *mask = cached;
        return status;
    }
    mask_free(&cached);
    mask_record_free(record);
    TRY(compute(masker, lake, 0, stop, mask, record, error));
    TRY(cache_prepare(path, error));
    return mask_write(path, mask, record, error);
}

static Status compute_or_recall(Masker *masker, const Lake *lake, Stop stop, Mask *mask,
                                MaskRecord *record, Error *error) {
    Text path = {0};
    Status status =
        cache_path(masker->imagery, CACHE_FOLDER, cache_key(masker, lake), "tif", &path, error);
    if (status == PCCTP_OK)
        status = compute_or_recall_at(masker, path.data, lake, stop, mask, record, error);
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
    if (!masker->keeps_passes)
        passes_free(&mask->passes);
    return status;
}
