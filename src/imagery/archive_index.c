/* The indexing half of archive.h. */
#include "imagery/archive.h"

#include <string.h>
#include <strings.h>

#include <cpl_conv.h>
#include <cpl_hash_set.h>

#include "imagery/cache.h"
#include "imagery/geotiff.h"
#include "imagery/network.h"
#include "imagery/request.h"
#include "imagery/safe.h"
#include "imagery/scene_cache.h"
#include "imagery/stac_item.h"
#include "imagery/stac_pages.h"
#include "imagery/water_masks.h"

/* From this many files, an index is worth keeping without being asked. */
enum { LARGE_ARCHIVE_FILES = 100 };

typedef struct {
    const ImageryOptions *options;
    Stop stop;
    SceneList *index;
    Arena paths;
    Tree files, rasters;
    SavedPages pages;
    bool has_url;
} Indexer;

static bool wants_water_masks(const Indexer *indexer) {
    return indexer->options->source == IMAGERY_WATER;
}

static Status list_path(Indexer *indexer, const char *path, Error *error) {
    if (path_is_url(path)) {
        if (wants_water_masks(indexer))
            return FAIL(error, PCCTP_BAD_INPUT, "%s: download water masks first", path);
        if (!path_has_extension(path, "json|geojson"))
            return FAIL(
                error, PCCTP_BAD_INPUT,
                "%s: a URL must be a saved STAC document (.json), or a STAC API given alone", path);
        indexer->has_url = true;
        return ARRAY_PUSH(&indexer->files, (TreeFile){.path = path}) ? PCCTP_OK
                                                                     : FAIL_NO_MEMORY(error);
    }
    if (strcasecmp(CPLGetFilename(path), "MTD_MSIL2A.xml") == 0 ||
        strcasecmp(CPLGetFilename(path), "manifest.safe") == 0)
        path = CPLGetDirname(path);
    return tree_list(path, safe_is_product, &indexer->paths, &indexer->files, error);
}

/* JSON that is whole but holds no items, such as the lakes' outlines, is passed over. */
static Status add_stac_document(Indexer *indexer, const char *path, Error *error) {
    Reply file = {0};
    json_t *document = NULL;
    int first_scene = indexer->index->scenes.count;
    Status status = path_is_url(path)
                        ? request_send(indexer->options, indexer->stop, (Request){.url = path},
                                       NULL, NULL, &file, error)
                        : tree_read(path, STAC_MOST_BYTES, &file.body, error);
    if (status == PCCTP_OK) {
        status = stac_load(text_string(&file.body), file.body.length, &document, error);
        if (status == PCCTP_OK && stac_has_items(document))
            status = stac_add_items(document, path, indexer->index, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    /* An outline is a collection too, but a search's last page may be empty. */
    bool is_page = indexer->index->scenes.count > first_scene ||
                   json_array_size(json_object_get(document, "features")) == 0;
    if (status == PCCTP_OK && is_page &&
        !saved_pages_add(&indexer->pages, document, path, first_scene, indexer->index))
        status = FAIL_NO_MEMORY(error);
    json_decref(document);
    text_free(&file.body);
    return status;
}

/* Landsat comes so. */
static Status list_tar(Indexer *indexer, const char *path, Error *error) {
    const char *root = arena_format(&indexer->paths, "/vsitar/%s", path);
    if (!root)
        return FAIL_NO_MEMORY(error);
    Status status = tree_list(root, safe_is_product, &indexer->paths, &indexer->files, error);
    if (status == PCCTP_IO_FAILED)
        error_set(error, "%s is an empty or damaged tar, or is cut short", path);
    return status;
}

/* A zip's or a tar's files join the end of the list. Rasters wait until all are known. */
static Status add_file(Indexer *indexer, TreeFile file, Error *error) {
    if (stop_requested(indexer->stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    if (wants_water_masks(indexer) && !path_has_extension(file.path, SCENE_EXTENSIONS "|zip|tar"))
        return PCCTP_OK;
    if (file.is_folder)
        return safe_add(file.path, indexer->index, error);
    if (path_has_extension(file.path, SCENE_EXTENSIONS))
        return ARRAY_PUSH(&indexer->rasters, file) ? PCCTP_OK : FAIL_NO_MEMORY(error);
    Status status = PCCTP_OK;
    if (path_has_extension(file.path, "zip"))
        status = tree_list_zip(file.path, safe_is_product, &indexer->paths, &indexer->files, error);
    else if (path_has_extension(file.path, "tar"))
        status = list_tar(indexer, file.path, error);
    else if (path_has_extension(file.path, "json|geojson") || strcasestr(file.path, ".json.gz"))
        status = add_stac_document(indexer, file.path, error);
    if (status != PCCTP_IO_FAILED && status != PCCTP_BAD_INPUT)
        return status;
    Error problem = *error;
    Scene scene = {.name = file.path, .state = SCENE_UNREADABLE, .problem = problem.message};
    scene_learn_from_name(&scene, CPLGetFilename(file.path));
    return scene_list_add(indexer->index, &scene, error);
}

/* True the first time for each file, however its path is spelt. */
static bool claim(CPLHashSet *claimed, const char *path) {
    char *real = realpath(path, NULL);
    bool is_new = !CPLHashSetLookup(claimed, real ? real : path);
    if (is_new)
        CPLHashSetInsert(claimed, CPLStrdup(real ? real : path));
    free(real);
    return is_new;
}

/* A raster that a STAC item links to is that item's, and no scene of its own. */
static void drop_claimed_rasters(Indexer *indexer) {
    CPLHashSet *claimed = CPLHashSetNew(CPLHashSetHashStr, CPLHashSetEqualStr, VSIFree);
    for (int i = 0; i < indexer->index->scenes.count; i++)
        for (int band = 0; band < BANDS; band++)
            if (indexer->index->scenes.items[i].bands[band].path)
                claim(claimed, indexer->index->scenes.items[i].bands[band].path);
    int kept = 0;
    for (int i = 0; i < indexer->rasters.count; i++)
        if (claim(claimed, indexer->rasters.items[i].path))
            indexer->rasters.items[kept++] = indexer->rasters.items[i];
    indexer->rasters.count = kept;
    CPLHashSetDestroy(claimed);
}

static Status stamp_with_pixels(Indexer *indexer, Error *error) {
    for (int i = 0; i < indexer->index->scenes.count; i++) {
        if (stop_requested(indexer->stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        Scene *scene = &indexer->index->scenes.items[i];
        const char *last = "";
        for (int band = 0; scene->state == SCENE_SOUND && band < BANDS; band++) {
            const char *path = scene->bands[band].path;
            if (!path || path_is_url(path) || strcmp(path, last) == 0)
                continue;
            scene->stamp = (uint32_t)hash_file_sample(scene->stamp, path);
            last = path;
        }
    }
    return PCCTP_OK;
}

static Status read_headers(Indexer *indexer, Error *error) {
    for (int i = 0; i < indexer->files.count; i++)
        TRY(add_file(indexer, indexer->files.items[i], error));
    TRY(saved_pages_check(&indexer->pages, indexer->index, error));
    drop_claimed_rasters(indexer);
    bool is_water = wants_water_masks(indexer);
    TRY((is_water ? water_masks_add : geotiffs_add)(&indexer->rasters, indexer->options,
                                                    indexer->stop, indexer->index, error));
    if (indexer->index->scenes.count > 0)
        return stamp_with_pixels(indexer, error);
    return FAIL(error, PCCTP_BAD_INPUT, "%s%s: no scene found (%s)",
                indexer->options->path.items[0],
                indexer->options->path.count > 1 ? " and the rest" : "",
                is_water ? "GeoTIFFs or NetCDF" : "GeoTIFFs, NetCDF, SAFE products or STAC items");
}

/* Mending a file inside a SAFE folder changes nothing that the cache's key is made of. */
static bool may_be_mended(const Indexer *indexer) {
    for (int i = 0; i < indexer->index->scenes.count; i++) {
        const Scene *scene = &indexer->index->scenes.items[i];
        if (scene->state == SCENE_UNREADABLE ||
            (scene->state == SCENE_INCOMPLETE && path_has_extension(scene->name, "SAFE")))
            return true;
    }
    return false;
}

static Status index_or_recall(Indexer *indexer, uint64_t *revision, Error *error) {
    const ImageryOptions *options = indexer->options;
    for (int i = 0; i < options->path.count; i++)
        TRY(list_path(indexer, options->path.items[i], error));
    *revision = hash_tree(0, &indexer->files);
    uint64_t first_key = hash_text(
        hash_text(hash_text(*revision, options->green_band), options->nir_band), options->scl_band);
    const int choices[] = {options->product, options->dates.count > 0, wants_water_masks(indexer)};
    uint64_t key = hash_bytes(first_key, choices, sizeof choices);
    bool cached =
        cache_is_on(options, indexer->has_url || indexer->files.count >= LARGE_ARCHIVE_FILES);
    if (cached && !options->refresh && scene_cache_load(options, key, indexer->index))
        return PCCTP_OK;
    if (cached && indexer->has_url && options->offline &&
        scene_cache_load_first(options, first_key, indexer->index))
        return PCCTP_OK;
    TRY(read_headers(indexer, error));
    if (!cached || may_be_mended(indexer))
        return PCCTP_OK;
    /* Without it, files on disk are merely indexed again. */
    Status status = scene_cache_store(options, key, indexer->index, error);
    return indexer->has_url ? status : PCCTP_OK;
}

Status archive_index(const ImageryOptions *options, Stop stop, SceneList *index, uint64_t *revision,
                     Error *error) {
    *index = (SceneList){0};
    Indexer indexer = {.options = options, .stop = stop, .index = index};
    Status status = index_or_recall(&indexer, revision, error);
    free(indexer.files.items);
    free(indexer.rasters.items);
    free(indexer.pages.items);
    arena_free(&indexer.paths);
    return status;
}
