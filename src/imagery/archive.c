#include "imagery/archive.h"

#include "base/hash.h"
#include "imagery/band_files.h"
#include "imagery/link.h"
#include "imagery/scene_cache.h"
#include "imagery/water_masks.h"

typedef struct {
    SceneSource source;
    SceneList index;
} Archive;

const SceneList *archive_scenes(const SceneSource *source) {
    return &((const Archive *)source)->index;
}

static Status list_scenes(SceneSource *source, const SceneQuery *query, SceneList *list,
                          Error *error) {
    const SceneList *index = archive_scenes(source);
    for (int i = 0; i < index->scenes.count; i++)
        if (scene_may_cover(&index->scenes.items[i], &query->footprint))
            TRY(scene_list_add(list, &index->scenes.items[i], error));
    return scene_list_warn(list, index->warning, error);
}

void archive_share(const SceneSource *source) {
    scene_list_share(SHARED_INDEX_KEY, archive_scenes(source), source->revision);
}

static void close_archive(SceneSource *source) {
    Archive *archive = (Archive *)source;
    scene_list_free(&archive->index);
    free(archive);
}

/* A file that does not open might cover any lake, so it stops them all. */
static Status check_index(const SceneList *index, const ImageryOptions *options, Error *error) {
    int usable = 0;
    for (const Scene *scene = index->scenes.items;
         scene < index->scenes.items + index->scenes.count; scene++) {
        bool wanted = scene->moment.day == 0 || periods_hold(options->dates, scene->moment);
        if (scene->state == SCENE_UNREADABLE && wanted && !options->skip_unreadable)
            return FAIL(error, PCCTP_IO_FAILED, "%s" UNREADABLE_ADVICE, scene->problem);
        usable += scene->state == SCENE_SOUND;
    }
    if (usable > 0)
        return PCCTP_OK;
    const Scene *first = index->scenes.items;
    return FAIL(error, PCCTP_BAD_INPUT, "no usable scene among %d; %s: %s", index->scenes.count,
                first->name, first->problem);
}

static void summarise(Archive *archive) {
    for (int i = 0; i < archive->index.scenes.count; i++) {
        const Scene *scene = &archive->index.scenes.items[i];
        if (scene->state == SCENE_OTHER_BANDS)
            continue;
        const int64_t facts[] = {scene->stamp, scene->moment.day, scene->moment.second,
                                 scene->state, scene->offset,     !scene->bands[BAND_SCL].path};
        archive->source.fingerprint += hash_bytes(0, facts, sizeof facts);
        for (int band = 0; band < BANDS; band++)
            if (scene->bands[band].path && path_is_url(scene->bands[band].path))
                archive->source.remote = true;
    }
}

Status archive_open(const ImageryOptions *options, Stop stop, SceneSource **source, Error *error) {
    static const SceneSourceOperations operations = {list_scenes, band_files_read_classes,
                                                     band_files_read_bands, close_archive};
    static const SceneSourceOperations on_masks = {list_scenes, water_masks_read, NULL,
                                                   close_archive};
    bool is_water = options->source == IMAGERY_WATER;
    if (is_water)
        TRY(water_values_check(options, error));
    Archive *archive = NEW(Archive, 1);
    if (!archive)
        return FAIL_NO_MEMORY(error);
    archive->source =
        (SceneSource){.operations = is_water ? &on_masks : &operations, .options = options};
    uint64_t *revision = &archive->source.revision;
    Status status = scene_list_load_shared(SHARED_INDEX_KEY, &archive->index, revision)
                        ? PCCTP_OK
                        : archive_index(options, stop, &archive->index, revision, error);
    if (status == PCCTP_OK)
        status = check_index(&archive->index, options, error);
    if (status != PCCTP_OK) {
        close_archive(&archive->source);
        return status;
    }
    summarise(archive);
    *source = &archive->source;
    return PCCTP_OK;
}
