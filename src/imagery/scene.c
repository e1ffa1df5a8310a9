#include "imagery/scene.h"

#include <ctype.h>
#include <string.h>

#include "base/keep.h"

bool scene_keep(Scene *scene, Arena *arena) {
    const char **strings[] = {&scene->name,   &scene->problem,         &scene->note,
                              &scene->unused, &scene->offset_evidence, &scene->data_mask.path};
    bool kept = true;
    for (int i = 0; i < COUNT_OF(strings); i++)
        kept = kept && arena_keep_string(arena, strings[i]);
    for (int band = 0; band < BANDS; band++)
        kept = kept && arena_keep_string(arena, &scene->bands[band].path);
    Footprint *footprint = &scene->footprint;
    if (footprint->count > 0) {
        footprint->points =
            arena_copy(arena, footprint->points, (size_t)footprint->count * sizeof(Point));
        kept = kept && footprint->points;
    }
    return kept;
}

Status scene_list_add(SceneList *list, const Scene *scene, Error *error) {
    Scene copy = *scene;
    return scene_keep(&copy, &list->strings) && ARRAY_PUSH(&list->scenes, copy)
               ? PCCTP_OK
               : FAIL_NO_MEMORY(error);
}

Status scene_list_warn(SceneList *list, const char *warning, Error *error) {
    if (!warning || (list->warning && strstr(list->warning, warning)))
        return PCCTP_OK;
    list->warning = arena_format(&list->strings, "%s%s%s", list->warning ? list->warning : "",
                                 list->warning ? "; " : "", warning);
    return list->warning ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void scene_list_free(SceneList *list) {
    if (!list)
        return;
    free(list->scenes.items);
    arena_free(&list->strings);
    *list = (SceneList){0};
}

void scene_learn_from_name(Scene *scene, const char *name) {
    for (const char *word = name; *word; word++) {
        if (word > name && isalnum((unsigned char)word[-1]))
            continue;
        if (!scene->satellite && strncmp(word, "S2", 2) == 0 && word[2] >= 'A' && word[2] <= 'D')
            scene->satellite = word[2];
        if (!scene->baseline && (strncmp(word, "N0", 2) == 0 || strncmp(word, "N99", 3) == 0) &&
            strspn(word + 1, "0123456789") == 4)
            scene->baseline = (int)strtol(word + 1, NULL, 10);
    }
    if (scene->moment.day == 0)
        moment_find(name, &scene->moment);
}

void scene_claim_offset_by_baseline(Scene *scene, Arena *arena) {
    if (scene->baseline == 0 || scene->baseline >= UNOFFICIAL_BASELINE) {
        scene->offset = OFFSET_IN_DOUBT;
        scene->offset_evidence =
            scene->baseline ? "the baseline is unofficial" : "no baseline is given";
        return;
    }
    scene->offset = scene->baseline >= OFFSET_BASELINE ? OFFSET_PRESENT : OFFSET_ABSENT;
    scene->offset_evidence = arena_format(arena, "baseline %05.2f", scene->baseline / 100.0);
}

void scene_reject(Scene *scene, SceneState state, const char *problem) {
    if (scene->state != SCENE_SOUND)
        return;
    scene->state = state;
    scene->problem = problem;
}

void scene_check(Scene *scene) {
    const Product *product = &known_products[scene->product];
    int lacking = !scene->bands[BAND_GREEN].path + 2 * !scene->bands[BAND_NIR].path;
    if (product->refusal)
        scene_reject(scene, SCENE_UNSUITED, product->refusal);
    if (lacking > 0)
        scene_reject(scene, SCENE_INCOMPLETE, product->lacks[lacking - 1]);
    if (scene->moment.day == 0)
        scene_reject(scene, SCENE_UNSUITED, UNDATED_PROBLEM);
}

bool scene_may_cover(const Scene *scene, const Footprint *place) {
    return scene->footprint.count == 0 || footprints_meet(&scene->footprint, place);
}

char satellite_parse(const char *text) {
    const char *end = strrchr(text, '2');
    int letter = end && toupper((unsigned char)*text) == 'S' ? toupper((unsigned char)end[1]) : 0;
    return letter >= 'A' && letter <= 'D' ? (char)letter : '\0';
}

int baseline_parse(const char *text) {
    char *end;
    double baseline = strtod(text, &end);
    return baseline > 0 && baseline < 100 && !*end ? (int)lround(baseline * 100) : 0;
}

bool scenes_share_pass(const Scene *a, const Scene *b) {
    /* Catalogues date a scene from the start of its datatake or of its tile, which can be half an
     * hour apart; the same satellite returns after 100 minutes at the soonest. */
    const long long most_apart_s = 45 * 60;
    if (a->moment.day == 0 || b->moment.day == 0 || a->pass_unknown || b->pass_unknown)
        return a == b;
    if (known_products[a->product].sensor != known_products[b->product].sensor ||
        (a->satellite && b->satellite && a->satellite != b->satellite))
        return false;
    if (a->moment.second == 0 || b->moment.second == 0)
        return a->moment.day == b->moment.day;
    return llabs((long long)(a->moment.day - b->moment.day) * DAY_S + a->moment.second -
                 b->moment.second) <= most_apart_s;
}
