#include "water/compose.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "water/threshold.h"

enum { MOST_SCENES = UINT16_MAX };

/* The code of water in a scene that has no NDWI; land is 0. */
enum { CLASSIFIED_WATER = 1 };

/* Each thread needs some 20 bytes for a pixel, so a large lake gets fewer threads. */
enum { PIXELS_FOR_ALL_THREADS = 8 << 20 };

/* Threads take passes in turn. Each holds the mutex except while it reads, so reads overlap and
 * nothing else does; votes are counts, so their order does not matter. */
typedef struct {
    pthread_mutex_t mutex;
    bool *taken; /* for each scene */
    int next;
    Status status; /* of the earliest pass that failed, which began with `failed_scene` */
    Error error;
    int failed_scene;
} Turns;

/* Each thread has a copy, with its own `pixels` and codes. */
typedef struct {
    SceneSource *source;
    const SceneQuery *query;
    const MaskOptions *options;
    SimdLevel simd;
    Visibility visibility;
    int count; /* of pixels */
    const Scene *scenes;
    MaskRecord *record; /* with a line for each of `scenes` */
    ScenePixels pixels;
    uint8_t *scene_codes, *codes; /* of the scene in hand, and of its pass so far */
    uint16_t *seen, *water;
    bool *used;         /* for each scene */
    MaskPasses *passes; /* or NULL */
    Turns *turns;
} Composer;

/* The scenes of one overflight, the most trusted first. */
typedef struct {
    int *members;
    int count;
    int filled, hidden; /* pixels so far */
    const char *doubt;  /* see ScenePixels */
} Pass;

static int compare_scenes(const void *first, const void *second) {
    const Scene *a = first, *b = second;
    int order = moment_compare(a->moment, b->moment);
    return order ? order : strcmp(a->name, b->name);
}

static int seniority(const Scene *scene) {
    return scene->baseline >= UNOFFICIAL_BASELINE ? -1 : scene->baseline;
}

/* A scene with classes beats one without, ESA's copy beats anyone else's, and a reprocessed copy
 * beats the original. */
static bool more_trusted(const Scene *a, const Scene *b) {
    if (!a->bands[BAND_SCL].path != !b->bands[BAND_SCL].path)
        return a->bands[BAND_SCL].path;
    return seniority(a) > seniority(b);
}

static SceneRecord *line_of(const Composer *composer, int scene) {
    return &composer->record->scenes.items[scene];
}

static bool is_settled(const Composer *composer, int scene) {
    return line_of(composer, scene)->skipped || (composer->used && composer->used[scene]);
}

static bool is_waiting(const Composer *composer, int scene) {
    return !composer->turns->taken[scene] && !is_settled(composer, scene);
}

static Status keep_text(const Composer *composer, const char *text, const char **kept,
                        Error *error) {
    *kept = arena_format(&composer->record->strings, "%s", text);
    return *kept ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static void gather_pass(const Composer *composer, int first, Pass *pass) {
    const Scene *scenes = composer->scenes;
    *pass = (Pass){.members = pass->members};
    for (int i = first; i < composer->record->scenes.count; i++) {
        if (scenes[i].moment.day > scenes[first].moment.day + 1)
            break;
        if (!is_waiting(composer, i) || !scenes_share_pass(&scenes[first], &scenes[i]))
            continue;
        composer->turns->taken[i] = true;
        int place = pass->count++;
        for (; place > 0 && more_trusted(&scenes[i], &scenes[pass->members[place - 1]]); place--)
            pass->members[place] = pass->members[place - 1];
        pass->members[place] = i;
    }
}

static bool is_cloudy(const Composer *composer, int hidden, int covered) {
    return hidden > composer->options->max_cloud * covered;
}

static Status read_scene(Composer *composer, SceneRead *read, const Scene *scene, Error *error) {
    pthread_mutex_unlock(&composer->turns->mutex);
    Status status = read(composer->source, composer->query, scene, &composer->pixels, error);
    pthread_mutex_lock(&composer->turns->mutex);
    return status;
}

/* Whether the scenes are water masks, which need no threshold. */
static bool is_classified(const Composer *composer) {
    return !composer->source->operations->read_bands;
}

/* Fills `scene_codes` for a scene whose classes were read. */
static Status encode_scene(Composer *composer, const Scene *scene, Error *error) {
    const ScenePixels *pixels = &composer->pixels;
    if (is_classified(composer)) {
        for (int i = 0; i < composer->count; i++)
            composer->scene_codes[i] = pixels->classes[i] == SCL_NO_DATA
                                           ? CODE_NO_DATA
                                           : (pixels->classes[i] == SCL_WATER) * CLASSIFIED_WATER;
        return PCCTP_OK;
    }
    TRY(read_scene(composer, composer->source->operations->read_bands, scene, error));
    ndwi_encode(composer->simd, pixels, composer->visibility, composer->count,
                composer->scene_codes);
    return PCCTP_OK;
}

/* Adds the scene's pixels where the pass has none yet, unless its classes already rule it out. */
static Status merge_scene(Composer *composer, Pass *pass, int member, Error *error) {
    const SceneSourceOperations *read = composer->source->operations;
    const Scene *scene = &composer->scenes[member];
    SceneRecord *line = line_of(composer, member);
    ScenePixels *pixels = &composer->pixels;
    int filled = 0;
    if (pass->filled < composer->count) {
        TRY(read_scene(composer, read->read_classes, scene, error));
        Coverage more = ndwi_preview(composer->simd, pixels->classes, composer->visibility,
                                     composer->codes, composer->count);
        if (is_cloudy(composer, pass->hidden + more.hidden, composer->count)) {
            pass->hidden += more.hidden;
            pass->filled += more.covered;
            return PCCTP_OK;
        }
        if (more.covered > 0) {
            *pixels->offset = *pixels->scale = '\0';
            TRY(encode_scene(composer, scene, error));
            filled =
                ndwi_fill(composer->simd, composer->codes, composer->scene_codes, composer->count);
            pass->hidden += more.hidden;
            pass->filled += filled;
            pass->doubt = pass->doubt ? pass->doubt : pixels->doubt;
            if (*pixels->offset)
                TRY(keep_text(composer, pixels->offset, &line->offset, error));
            if (*pixels->scale)
                TRY(keep_text(composer, pixels->scale, &line->scale, error));
        }
        line->skipped = pixels->problem;
        composer->record->scenes_damaged += pixels->problem != NULL;
    }
    if (filled == 0 && !line->skipped)
        line->skipped = pass->filled > 0 ? "adds nothing to another scene of the same pass"
                                         : "no data over the lake";
    return PCCTP_OK;
}

static Status note_unreadable(Composer *composer, int member, Error *error) {
    composer->record->scenes_damaged++;
    composer->record->scenes_unreadable++;
    line_of(composer, member)->unreadable = true;
    Error cause = *error;
    TRY(keep_text(composer, cause.message, &line_of(composer, member)->skipped, error));
    if (composer->source->options->skip_unreadable)
        return PCCTP_OK;
    return FAIL(error, PCCTP_IO_FAILED, "%s" UNREADABLE_ADVICE, cause.message);
}

/* Gives one verdict to those of the pass's scenes that have none. */
static Status settle_pass(Composer *composer, const Pass *pass, Threshold verdict, Error *error) {
    const char *remark = NULL;
    if (verdict.remark)
        TRY(keep_text(composer, verdict.remark, &remark, error));
    for (int i = 0; i < pass->count; i++) {
        SceneRecord *line = line_of(composer, pass->members[i]);
        if (line->skipped)
            continue;
        if (verdict.first_water < 0) {
            line->skipped = remark;
            continue;
        }
        if (remark)
            TRY(mask_record_note(composer->record, line, remark, error));
        if (!is_classified(composer))
            line->threshold = round(ndwi_at(verdict.first_water) * 1000) / 1000;
        composer->used[pass->members[i]] = true;
        composer->record->scenes_used++;
    }
    return PCCTP_OK;
}

static Status settle_as_cloudy(Composer *composer, const Pass *pass, int hidden, int covered,
                               Error *error) {
    char reason[80];
    snprintf(reason, sizeof reason, "cloudy: %.0f%% of the lake and its shore is hidden",
             100.0 * hidden / covered);
    return settle_pass(composer, pass, (Threshold){-1, reason}, error);
}

/* As in the mask, all that lies beyond the lake's band is land. */
static Status keep_pass(const Composer *composer, const Pass *pass, int first_water, Error *error) {
    const LakeWindow *window = composer->query->window;
    int size = window->grid.width * window->grid.height, scene = pass->members[0];
    uint8_t *values = NEW(uint8_t, size);
    if (!values)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < composer->count; i++) {
        int code = composer->codes[i];
        values[window->pixels[i]] = code >= NDWI_BINS     ? PASS_UNSEEN
                                    : code >= first_water ? PASS_WATER
                                                          : PASS_LAND;
    }
    Status status =
        passes_add(composer->passes, line_of(composer, scene)->date, scene, values, size, error);
    free(values);
    return status;
}

static Status count_pass(Composer *composer, const Pass *pass, Threshold verdict, Error *error) {
    if (verdict.first_water >= 0 && pass->filled > 0) {
        ndwi_vote(composer->simd, composer->codes, verdict.first_water, composer->count,
                  composer->seen, composer->water);
        if (composer->passes)
            TRY(keep_pass(composer, pass, verdict.first_water, error));
    }
    return settle_pass(composer, pass, verdict, error);
}

static Status judge_pass(Composer *composer, const Pass *pass, Error *error) {
    if (is_classified(composer))
        return count_pass(composer, pass, (Threshold){CLASSIFIED_WATER, NULL}, error);
    int inside_count = composer->query->window->inside_count, inside[CODES], around[CODES];
    ndwi_histogram(composer->simd, composer->codes, inside_count, inside);
    ndwi_histogram(composer->simd, composer->codes + inside_count, composer->count - inside_count,
                   around);
    int hidden = inside[CODE_HIDDEN] + around[CODE_HIDDEN];
    if (is_cloudy(composer, hidden, pass->filled) || (hidden > 0 && hidden == pass->filled))
        return pass->doubt ? settle_pass(composer, pass, (Threshold){-1, pass->doubt}, error)
                           : settle_as_cloudy(composer, pass, hidden, pass->filled, error);
    Threshold threshold = threshold_choose(inside, around, composer->options);
    if (threshold.first_water < 0 && pass->doubt)
        threshold.remark = pass->doubt;
    return count_pass(composer, pass, threshold, error);
}

static Status add_pass(Composer *composer, Pass *pass, Error *error) {
    memset(composer->codes, CODE_NO_DATA, (size_t)composer->count);
    for (int i = 0; i < pass->count; i++) {
        if (stop_requested(composer->query->stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        Status status = merge_scene(composer, pass, pass->members[i], error);
        TRY(status == PCCTP_IO_FAILED ? note_unreadable(composer, pass->members[i], error)
                                      : status);
        if (is_cloudy(composer, pass->hidden, composer->count))
            return settle_as_cloudy(composer, pass, pass->hidden, pass->filled, error);
    }
    return judge_pass(composer, pass, error);
}

static Status note_assumptions(MaskRecord *record, const Scene *scene, SceneRecord *line,
                               Error *error) {
    if (scene->moment.day == 0)
        TRY(mask_record_note(record, line, "no date, so it counts as a pass of its own", error));
    if (scene->note)
        TRY(mask_record_note(record, line, scene->note, error));
    if (!scene->bands[BAND_GREEN].path || scene->bands[BAND_SCL].path)
        return PCCTP_OK;
    char note[80];
    snprintf(note, sizeof note, "no %s, so only bright cloud was found",
             known_products[scene->product].sensor->cloud_band);
    return mask_record_note(record, line, note, error);
}

/* Gives each scene its line, and settles those that need no pixels. */
static Status open_record(Composer *composer, int scene_count, Error *error) {
    MaskRecord *record = composer->record;
    for (const Scene *scene = composer->scenes; scene < composer->scenes + scene_count; scene++) {
        SceneRecord line = {.threshold = NAN};
        char date[DATE_SIZE];
        moment_format_date(scene->moment, date);
        TRY(keep_text(composer, scene->name, &line.name, error));
        TRY(keep_text(composer, date, &line.date, error));
        if (scene->unused)
            TRY(keep_text(composer, scene->unused, &line.unused, error));
        if (*date && !periods_hold(composer->source->options->dates, scene->moment)) {
            line.skipped = OUTSIDE_DATES;
        } else if (scene->state != SCENE_SOUND) {
            TRY(keep_text(composer, scene->problem, &line.skipped, error));
            record->scenes_damaged +=
                scene->state == SCENE_INCOMPLETE || scene->state == SCENE_UNREADABLE;
            line.unreadable = scene->state == SCENE_UNREADABLE;
            record->scenes_unreadable += line.unreadable;
        } else {
            TRY(note_assumptions(record, scene, &line, error));
        }
        if (!ARRAY_PUSH(&record->scenes, line))
            return FAIL_NO_MEMORY(error);
    }
    return PCCTP_OK;
}

static void take_turns(void *context) {
    Composer composer = *(const Composer *)context;
    Turns *turns = composer.turns;
    int scene_count = composer.record->scenes.count;
    Arena scratch = {0};
    Pass pass = {.members = ARENA_NEW(&scratch, int, scene_count)};
    composer.scene_codes = ARENA_NEW(&scratch, uint8_t, composer.count);
    composer.codes = ARENA_NEW(&scratch, uint8_t, composer.count);
    bool is_ready = pass.members && composer.scene_codes && composer.codes &&
                    scene_pixels_make(&scratch, composer.count, &composer.pixels);
    pthread_mutex_lock(&turns->mutex);
    while (turns->status == PCCTP_OK && turns->next < scene_count) {
        int first = turns->next++;
        if (!is_waiting(&composer, first))
            continue;
        Error error;
        if (is_ready)
            gather_pass(&composer, first, &pass);
        Status status = is_ready ? add_pass(&composer, &pass, &error) : FAIL_NO_MEMORY(&error);
        if (status != PCCTP_OK && (turns->status == PCCTP_OK || first < turns->failed_scene)) {
            turns->status = status;
            turns->error = error;
            turns->failed_scene = first;
        }
    }
    pthread_mutex_unlock(&turns->mutex);
    arena_free(&scratch);
}

static Status add_passes(Composer *composer, int scene_count, Arena *scratch, Error *error) {
    Turns turns = {.mutex = PTHREAD_MUTEX_INITIALIZER,
                   .taken = ARENA_NEW(scratch, bool, scene_count)};
    composer->seen = ARENA_NEW(scratch, uint16_t, composer->count);
    composer->water = ARENA_NEW(scratch, uint16_t, composer->count);
    composer->used = ARENA_NEW(scratch, bool, scene_count);
    if (!turns.taken || !composer->used || !composer->seen || !composer->water)
        return FAIL_NO_MEMORY(error);
    TRY(open_record(composer, scene_count, error));
    const Grid *grid = &composer->query->window->grid;
    int threads = 1 + PIXELS_FOR_ALL_THREADS / (grid->width * grid->height);
    Composer model = *composer;
    model.turns = &turns;
    thread_pool_run(composer->query->pool, threads < scene_count ? threads : scene_count,
                    take_turns, &model);
    return turns.status == PCCTP_OK ? PCCTP_OK
                                    : FAIL(error, turns.status, "%s", turns.error.message);
}

/* The list's own warning, and the periods in which it has nothing. */
static Status keep_warnings(const Composer *composer, SceneList *list, Error *error) {
    StringList periods = composer->source->options->dates;
    Text empty = {0};
    for (int i = 0; composer->query->footprint.count > 0 && i < periods.count; i++) {
        bool found = false;
        for (int j = 0; !found && j < list->scenes.count; j++)
            found = periods_hold((StringList){&periods.items[i], 1}, list->scenes.items[j].moment);
        if (!found)
            text_format(&empty, "%s%s", empty.length ? ", " : "no scene covers the lake in ",
                        periods.items[i]);
    }
    Status status = text_status(&empty, error);
    if (status == PCCTP_OK)
        status = scene_list_warn(list, empty.data, error);
    text_free(&empty);
    TRY(status);
    return list->warning ? keep_text(composer, list->warning, &composer->record->warning, error)
                         : PCCTP_OK;
}

static Visibility visibility_of(const MaskOptions *options) {
    Visibility visibility = {.white =
                                 (int32_t)lround(options->white_reflectance * REFLECTANCE_SCALE)};
    for (int i = 0; i < options->unseen_classes.count; i++)
        visibility.hidden_classes |= 1U << options->unseen_classes.items[i];
    return visibility;
}

Status compose_passes(SceneSource *source, const SceneQuery *query, const MaskOptions *options,
                      float *probability, MaskPasses *passes, MaskRecord *record, Error *error) {
    const LakeWindow *window = query->window;
    Composer composer = {source,
                         query,
                         options,
                         simd_level(),
                         visibility_of(options),
                         window->count,
                         .record = record,
                         .passes = passes};
    if (is_classified(&composer))
        composer.visibility = (Visibility){0};
    SceneList list = {0};
    Arena scratch = {0};
    Status status = source->operations->list(source, query, &list, error);
    if (status == PCCTP_OK)
        status = keep_warnings(&composer, &list, error);
    if (status == PCCTP_OK && list.scenes.count > MOST_SCENES)
        status = FAIL(error, PCCTP_OVER_LIMIT, "%d scenes cover the lake, past the limit of %d",
                      list.scenes.count, MOST_SCENES);
    if (status == PCCTP_OK && list.scenes.count > 0) {
        qsort(list.scenes.items, (size_t)list.scenes.count, sizeof(Scene), compare_scenes);
        composer.scenes = list.scenes.items;
        status = add_passes(&composer, list.scenes.count, &scratch, error);
        for (int i = 0; status == PCCTP_OK && i < window->count; i++)
            probability[window->pixels[i]] =
                composer.seen[i] ? (float)composer.water[i] / (float)composer.seen[i] : NAN;
    }
    for (int i = 0; i < record->scenes.count; i++)
        if (!is_settled(&composer, i))
            line_of(&composer, i)->skipped = "not reached";
    if (passes)
        passes_sort(passes);
    arena_free(&scratch);
    scene_list_free(&list);
    return status;
}
