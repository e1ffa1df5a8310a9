#include "water/recheck.h"

#include <string.h>

static const SceneRecord *line_named(const MaskRecord *record, const char *name) {
    for (int i = 0; i < record->scenes.count; i++)
        if (strcmp(record->scenes.items[i].name, name) == 0)
            return &record->scenes.items[i];
    return NULL;
}

static Status try_reading(SceneSource *source, const SceneQuery *query, const Scene *scene,
                          Error *error) {
    Arena arena = {0};
    ScenePixels pixels;
    Status status = scene_pixels_make(&arena, query->window->count, &pixels)
                        ? source->operations->read_classes(source, query, scene, &pixels, error)
                        : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK && source->operations->read_bands)
        status = source->operations->read_bands(source, query, scene, &pixels, error);
    arena_free(&arena);
    return status;
}

static Status compare(SceneSource *source, const SceneQuery *query, const SceneList *list,
                      const MaskRecord *record, bool *is_current, Error *error) {
    *is_current = list->scenes.count == record->scenes.count;
    for (int i = 0; *is_current && i < list->scenes.count; i++) {
        const Scene *scene = &list->scenes.items[i];
        const SceneRecord *line = line_named(record, scene->name);
        *is_current = line;
        if (!line || !line->unreadable || scene->state != SCENE_SOUND)
            continue;
        Status status = try_reading(source, query, scene, error);
        if (status != PCCTP_OK && status != PCCTP_IO_FAILED)
            return status;
        *is_current = status == PCCTP_IO_FAILED;
    }
    return PCCTP_OK;
}

Status recheck_record(SceneSource *source, const SceneQuery *query, const MaskRecord *record,
                      bool *is_current, Error *error) {
    SceneList list = {0};
    Status status = source->operations->list(source, query, &list, error);
    if (status == PCCTP_OK)
        status = compare(source, query, &list, record, is_current, error);
    scene_list_free(&list);
    return status;
}
