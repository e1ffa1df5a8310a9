#include "imagery/geotiff.h"

#include <string.h>

#include "imagery/file_scenes.h"

/* Parts whose edges are this close show the same place. */
static const double same_edge_degrees = 0.002;

static int compare_parts(const void *first, const void *second) {
    const ScenePart *a = first, *b = second;
    int order = strcmp(a->key, b->key);
    if (order == 0)
        order = (a->scene.state == SCENE_OTHER_BANDS) - (b->scene.state == SCENE_OTHER_BANDS);
    if (order == 0)
        order = (a->pixel_m > b->pixel_m) - (a->pixel_m < b->pixel_m);
    return order ? order : a->order - b->order;
}

/* False if memory runs out. */
static bool add_unused(Scene *scene, const char *names, Arena *arena) {
    if (!names)
        return true;
    scene->unused = scene->unused ? arena_format(arena, "%s, %s", scene->unused, names) : names;
    return scene->unused;
}

/* The scene in hand, and the fineness of each band that it has. */
typedef struct {
    Scene *scene;
    double pixel_m[BANDS];
} Joined;

/* A part with a band as fine as the scene's belongs to another. */
static bool belongs(const Joined *joined, const ScenePart *part) {
    if (part->scene.state == SCENE_OTHER_BANDS)
        return true;
    for (int band = 0; band < BANDS; band++)
        if (joined->scene->bands[band].path && part->scene.bands[band].path &&
            joined->pixel_m[band] == part->pixel_m)
            return false;
    return true;
}

/* Takes the part's bands into the scene, which keeps its own where those are finer. */
static bool merge_part(Joined *joined, const ScenePart *part, Arena *arena) {
    Scene *scene = joined->scene, before = *scene;
    const Scene *more = &part->scene;
    const char *coarser = NULL;
    if (more->bands[BAND_GREEN].path && !before.bands[BAND_GREEN].path)
        *scene = *more;
    if (scene->moment.day == 0)
        scene->moment = before.moment.day ? before.moment : more->moment;
    for (int band = 0; band < BANDS; band++) {
        bool has_own = before.bands[band].path;
        scene->bands[band] = has_own ? before.bands[band] : more->bands[band];
        joined->pixel_m[band] = has_own ? joined->pixel_m[band] : part->pixel_m;
        if (has_own && more->bands[band].path)
            coarser = strrchr(more->name, '/') ? strrchr(more->name, '/') + 1 : more->name;
    }
    scene->data_mask = before.data_mask.path ? before.data_mask : more->data_mask;
    scene->stamp = before.stamp + more->stamp;
    scene->unused = before.unused;
    return add_unused(scene, more->unused, arena) && add_unused(scene, coarser, arena);
}

/* Merges the parts of each scene into its first, and leaves the rest without a name. */
static bool join_by_key(SceneParts *parts) {
    Joined joined = {0};
    for (int i = 0; i < parts->list.count; i++) {
        ScenePart *part = &parts->list.items[i];
        if (i > 0 && strcmp(part->key, part[-1].key) != 0)
            joined.scene = NULL;
        if (part->scene.state != SCENE_SOUND && part->scene.state != SCENE_OTHER_BANDS)
            continue;
        if (!joined.scene || !belongs(&joined, part)) {
            joined = (Joined){&part->scene, {part->pixel_m, part->pixel_m, part->pixel_m}};
            continue;
        }
        if (!merge_part(&joined, part, &parts->arena))
            return false;
        part->scene.name = NULL;
    }
    return true;
}

static bool is_only_classes(const Scene *scene) {
    return scene->name && scene->state == SCENE_SOUND && scene->bands[BAND_SCL].path &&
           !scene->bands[BAND_GREEN].path && !scene->bands[BAND_NIR].path;
}

static bool lacks_these_classes(const Scene *scene, const Scene *classes) {
    Box a = scene->footprint.box, b = classes->footprint.box;
    return scene->name && scene->state == SCENE_SOUND && !scene->bands[BAND_SCL].path &&
           !known_products[scene->product].refusal && scenes_share_pass(scene, classes) &&
           fmax(fmax(fabs(a.west - b.west), fabs(a.east - b.east)),
                fmax(fabs(a.south - b.south), fabs(a.north - b.north))) < same_edge_degrees;
}

/* Classes in a file of their own go with the scenes of that pass and place, whatever the names. */
static bool join_classes(SceneParts *parts) {
    ScenePart *first = parts->list.items, *end = first + parts->list.count;
    for (ScenePart *classes = first; classes < end; classes++) {
        if (!is_only_classes(&classes->scene))
            continue;
        for (ScenePart *part = first; part < end; part++) {
            if (!lacks_these_classes(&part->scene, &classes->scene))
                continue;
            part->scene.bands[BAND_SCL] = classes->scene.bands[BAND_SCL];
            classes->scene.name = NULL;
            if (!add_unused(&part->scene, classes->scene.unused, &parts->arena))
                return false;
        }
    }
    return true;
}

/* Beside dated scenes an undated one may be a copy or a composite, and would count twice. */
static void admit_undated(SceneList *list) {
    Scene *first = list->scenes.items, *end = first + list->scenes.count;
    for (const Scene *scene = first; scene < end; scene++)
        if (scene->state == SCENE_SOUND)
            return;
    for (Scene *scene = first; scene < end; scene++) {
        if (strcmp(scene->problem, UNDATED_PROBLEM) != 0)
            continue;
        scene->state = SCENE_SOUND;
        scene->problem = NULL;
    }
}

static Status add_scenes(SceneParts *parts, SceneList *list, Error *error) {
    qsort(parts->list.items, (size_t)parts->list.count, sizeof(ScenePart), compare_parts);
    if (!join_by_key(parts) || !join_classes(parts))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < parts->list.count; i++) {
        Scene *scene = &parts->list.items[i].scene;
        if (!scene->name)
            continue;
        scene_check(scene);
        TRY(scene_list_add(list, scene, error));
    }
    return PCCTP_OK;
}

Status geotiffs_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                    Error *error) {
    SceneParts parts = {0};
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < files->count; i++)
        status = stop_requested(stop)
                     ? FAIL(error, PCCTP_STOPPED, "stopped")
                     : file_scenes_add(files->items[i].path, options, stop, &parts, error);
    if (status == PCCTP_OK && parts.list.items)
        status = add_scenes(&parts, list, error);
    if (status == PCCTP_OK && parts.list.items && options->dates.count == 0)
        admit_undated(list);
    scene_parts_free(&parts);
    return status;
}
