#include "water/record.h"

#include <math.h>
#include <string.h>

#include <jansson.h>

#include "base/encoding.h"
#include "base/keep.h"

enum { RECORD_VERSION = 1 };

Status mask_record_note(MaskRecord *record, SceneRecord *scene, const char *note, Error *error) {
    scene->note = arena_format(&record->strings, "%s%s%s", scene->note ? scene->note : "",
                               scene->note ? "; " : "", note);
    return scene->note ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* File names need not be UTF-8. */
static void set_text(json_t *object, const char *key, const char *text) {
    if (!text)
        return;
    Text decoded = {0};
    if (!utf8_is_valid(text, strlen(text))) {
        encoding_to_utf8(text, strlen(text), &decoded, NULL);
        text = text_string(&decoded);
    }
    json_object_set_new(object, key, json_string(text));
    text_free(&decoded);
}

static json_t *scene_to_json(const SceneRecord *scene) {
    json_t *object = json_object();
    set_text(object, "name", scene->name);
    set_text(object, "date", scene->date);
    set_text(object, "skipped", scene->skipped);
    if (!isnan(scene->threshold))
        json_object_set_new(object, "threshold", json_real(scene->threshold));
    set_text(object, "offset", scene->offset);
    set_text(object, "scale", scene->scale);
    set_text(object, "unused", scene->unused);
    set_text(object, "note", scene->note);
    if (scene->unreadable)
        json_object_set_new(object, "unreadable", json_true());
    return object;
}

void mask_record_format(const MaskRecord *record, Text *out) {
    json_t *root = json_pack("{s:i, s:s*, s:i, s:i, s:[]}", "version", RECORD_VERSION, "left_out",
                             record->left_out, "scenes_used", record->scenes_used, "scenes_damaged",
                             record->scenes_damaged, "scenes");
    set_text(root, "warning", record->warning);
    bool whole = root;
    for (int i = 0; whole && i < record->scenes.count; i++)
        whole = json_array_append_new(json_object_get(root, "scenes"),
                                      scene_to_json(&record->scenes.items[i])) == 0;
    char *json = whole ? json_dumps(root, JSON_COMPACT | JSON_REAL_PRECISION(6)) : NULL;
    if (json)
        text_add(out, json);
    else
        out->out_of_memory = true;
    free(json);
    json_decref(root);
}

static Status parse_scene(json_t *object, MaskRecord *record, Error *error) {
    SceneRecord scene = {.threshold = NAN};
    if (json_unpack(object, "{s:s, s:s, s?s, s?F, s?s, s?s, s?s, s?s}", "name", &scene.name, "date",
                    &scene.date, "skipped", &scene.skipped, "threshold", &scene.threshold, "offset",
                    &scene.offset, "note", &scene.note, "scale", &scene.scale, "unused",
                    &scene.unused) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "a scene in the mask's record is malformed");
    const char **texts[] = {&scene.name, &scene.date,  &scene.skipped, &scene.offset,
                            &scene.note, &scene.scale, &scene.unused};
    for (int i = 0; i < COUNT_OF(texts); i++)
        if (!arena_keep_string(&record->strings, texts[i]))
            return FAIL_NO_MEMORY(error);
    scene.unreadable = json_is_true(json_object_get(object, "unreadable"));
    record->scenes_unreadable += scene.unreadable;
    return ARRAY_PUSH(&record->scenes, scene) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status parse_record(json_t *root, MaskRecord *record, Error *error) {
    int version;
    json_t *scenes;
    const char *left_out = NULL;
    if (json_unpack(root, "{s:i}", "version", &version) == 0 && version > RECORD_VERSION)
        return FAIL(error, PCCTP_BAD_INPUT, "the mask's record is from a newer pcctp");
    if (json_unpack(root, "{s?s, s:i, s:i, s:o}", "left_out", &left_out, "scenes_used",
                    &record->scenes_used, "scenes_damaged", &record->scenes_damaged, "scenes",
                    &scenes) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "the mask's record is malformed");
    record->warning = json_string_value(json_object_get(root, "warning"));
    if (!arena_keep_string(&record->strings, &left_out) ||
        !arena_keep_string(&record->strings, &record->warning))
        return FAIL_NO_MEMORY(error);
    record->left_out = left_out;
    for (size_t i = 0; i < json_array_size(scenes); i++)
        TRY(parse_scene(json_array_get(scenes, i), record, error));
    return PCCTP_OK;
}

Status mask_record_parse(const char *json, MaskRecord *record, Error *error) {
    *record = (MaskRecord){0};
    json_t *root = json_loads(json, 0, NULL);
    Status status = parse_record(root, record, error);
    json_decref(root);
    return status;
}

void mask_record_free(MaskRecord *record) {
    if (!record)
        return;
    free(record->scenes.items);
    arena_free(&record->strings);
    *record = (MaskRecord){0};
}
