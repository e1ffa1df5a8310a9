#include "imagery/scene_cache.h"

#include <jansson.h>

#include "base/file.h"
#include "base/shared_files.h"
#include "imagery/cache.h"

/* Raise it when the fields change, or what the readers put in them. Older entries are passed over.
 */
#define FOLDER "scenes-2"

#define SCENE_FORMAT                                                                               \
    "{s:s, s:i, s:s, s:[ii], s:i, s:i, s:[[si][si][si]], s:[isii], s:b, s:I, s:o, "                \
    "s:[iib], s:[si], s:s, s:s}"

static const char *or_empty(const char *text) {
    return text ? text : "";
}

static json_t *scene_to_json(const Scene *scene) {
    json_t *edge = json_array();
    for (int i = 0; i < scene->footprint.count; i++) {
        Point point = scene->footprint.points[i];
        json_array_append_new(edge, json_pack("[ff]", point.x, point.y));
    }
    const BandFile *bands = scene->bands;
    return json_pack(
        SCENE_FORMAT, "name", scene->name, "state", scene->state, "problem",
        or_empty(scene->problem), "moment", scene->moment.day, scene->moment.second, "satellite",
        scene->satellite, "baseline", scene->baseline, "bands", or_empty(bands[0].path),
        bands[0].number, or_empty(bands[1].path), bands[1].number, or_empty(bands[2].path),
        bands[2].number, "offset", scene->offset, or_empty(scene->offset_evidence),
        scene->offsets[0], scene->offsets[1], "zero_is_no_data", scene->zero_is_no_data, "stamp",
        (json_int_t)scene->stamp, "footprint", edge, "product", scene->product, scene->origin,
        scene->pass_unknown, "data_mask", or_empty(scene->data_mask.path), scene->data_mask.number,
        "note", or_empty(scene->note), "unused", or_empty(scene->unused));
}

static bool add_scene(json_t *object, SceneList *list) {
    Scene scene = {0};
    BandFile *bands = scene.bands;
    int state, satellite, offset, zero_is_no_data, product, origin, pass_unknown;
    json_int_t stamp;
    json_t *edge;
    if (json_unpack(object, SCENE_FORMAT, "name", &scene.name, "state", &state, "problem",
                    &scene.problem, "moment", &scene.moment.day, &scene.moment.second, "satellite",
                    &satellite, "baseline", &scene.baseline, "bands", &bands[0].path,
                    &bands[0].number, &bands[1].path, &bands[1].number, &bands[2].path,
                    &bands[2].number, "offset", &offset, &scene.offset_evidence, &scene.offsets[0],
                    &scene.offsets[1], "zero_is_no_data", &zero_is_no_data, "stamp", &stamp,
                    "footprint", &edge, "product", &product, &origin, &pass_unknown, "data_mask",
                    &scene.data_mask.path, &scene.data_mask.number, "note", &scene.note, "unused",
                    &scene.unused) != 0 ||
        product < 0 || product >= PRODUCTS)
        return false;
    scene.state = (SceneState)state;
    scene.satellite = (char)satellite;
    scene.offset = (OffsetClaim)offset;
    scene.zero_is_no_data = zero_is_no_data;
    scene.stamp = (uint32_t)stamp;
    scene.product = (ProductKind)product;
    scene.origin = (Origin)origin;
    scene.pass_unknown = pass_unknown;
    const char **optional[] = {&bands[0].path,        &bands[1].path, &bands[2].path,
                               &scene.data_mask.path, &scene.note,    &scene.unused};
    for (int i = 0; i < COUNT_OF(optional); i++)
        *optional[i] = **optional[i] ? *optional[i] : NULL;

    int count = (int)json_array_size(edge);
    Point *points = NEW(Point, count);
    bool whole = points;
    for (int i = 0; whole && i < count; i++)
        whole = json_unpack(json_array_get(edge, i), "[FF]", &points[i].x, &points[i].y) == 0;
    if (whole)
        scene.footprint = footprint_of(points, count);
    whole = whole && scene_list_add(list, &scene, NULL) == PCCTP_OK;
    free(points);
    return whole;
}

/* An array of scenes, in which a string is a warning. Releases it. */
static bool take_list(json_t *array, SceneList *list) {
    bool whole = json_is_array(array);
    for (size_t i = 0; whole && i < json_array_size(array); i++) {
        json_t *item = json_array_get(array, i);
        whole = json_is_string(item)
                    ? scene_list_warn(list, json_string_value(item), NULL) == PCCTP_OK
                    : add_scene(item, list);
    }
    if (!whole)
        scene_list_free(list);
    json_decref(array);
    return whole;
}

bool scene_list_parse(const char *json, size_t length, SceneList *list) {
    return take_list(json_loadb(json, length, 0, NULL), list);
}

/* Releases the item. */
static bool add_line(json_t *item, const char *before, Text *json) {
    char *line = json_dumps(item, JSON_COMPACT | JSON_ENCODE_ANY);
    bool added = line;
    if (added)
        text_format(json, "%s\n%s", before, line);
    free(line);
    json_decref(item);
    return added;
}

static Status format_list(const SceneList *list, Text *json, Error *error) {
    text_add(json, "[");
    if (list->warning && !add_line(json_string(list->warning), "", json))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < list->scenes.count; i++)
        if (!add_line(scene_to_json(&list->scenes.items[i]), i > 0 || list->warning ? "," : "",
                      json))
            return FAIL(error, PCCTP_BAD_INPUT, "%s cannot be cached, as its name is not UTF-8",
                        list->scenes.items[i].name);
    text_add(json, "\n]\n");
    return text_status(json, error);
}

static json_t *load(const ImageryOptions *options, const char *folder, uint64_t key) {
    Text path = {0};
    json_t *array = cache_path(options, folder, key, "json", &path, NULL) == PCCTP_OK
                        ? json_load_file(path.data, 0, NULL)
                        : NULL;
    text_free(&path);
    return array;
}

bool scene_cache_load(const ImageryOptions *options, uint64_t key, SceneList *list) {
    return take_list(load(options, FOLDER, key), list);
}

bool scene_cache_load_first(const ImageryOptions *options, uint64_t key, SceneList *list) {
    json_t *array = load(options, "scenes-1", key), *blank = scene_to_json(&(Scene){.name = ""});
    for (size_t i = 0; i < json_array_size(array); i++)
        json_object_update_missing(json_array_get(array, i), blank);
    json_decref(blank);
    return take_list(array, list);
}

Status scene_cache_store(const ImageryOptions *options, uint64_t key, const SceneList *list,
                         Error *error) {
    Text path = {0}, json = {0};
    Status status = cache_path(options, FOLDER, key, "json", &path, error);
    if (status == PCCTP_OK)
        status = format_list(list, &json, error);
    if (status == PCCTP_OK)
        status = cache_prepare(path.data, error);
    if (status == PCCTP_OK)
        status = file_write_text(path.data, &json, error);
    text_free(&json);
    text_free(&path);
    return status;
}

bool scene_list_load_shared(uint64_t key, SceneList *list, uint64_t *tag) {
    Text bytes = {0};
    bool whole = shared_file_load(key, &bytes) && bytes.length > sizeof *tag &&
                 scene_list_parse(bytes.data + sizeof *tag, bytes.length - sizeof *tag, list);
    if (whole)
        memcpy(tag, bytes.data, sizeof *tag);
    text_free(&bytes);
    return whole;
}

void scene_list_share(uint64_t key, const SceneList *list, uint64_t tag) {
    Text bytes = {0};
    text_add_bytes(&bytes, &tag, sizeof tag);
    if (shared_files_are_open() && format_list(list, &bytes, NULL) == PCCTP_OK)
        shared_file_write(key, bytes.data, bytes.length, SHARE_TO_THE_END);
    text_free(&bytes);
}
