/* mask_make_one of masker.h: what the commands for one lake need on top of a Masker. */
#include "water/masker.h"

#include <string.h>

#include "base/file.h"
#include "geo/crs.h"
#include "imagery/file_scenes.h"
#include "imagery/geotiff.h"
#include "imagery/network.h"
#include "water/mask_file.h"
#include "water/pass_image.h"

#define NO_OUTLINE "no outline, so the scenes' whole extent was cut at mask.fixed_ndwi"

/* A rectangle around all the usable scenes. */
static Status outline_scenes(const Masker *masker, Lake *lake, Error *error) {
    LonLatList points = {0};
    bool kept = masker_add_edges(masker, &points);
    Status status = kept ? PCCTP_OK : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK && points.count == 0)
        status = FAIL(error, PCCTP_BAD_USAGE, "this kind of imagery needs an outline: give --lake");
    Box box = footprint_of(points.items, points.count).box;
    if (status == PCCTP_OK) {
        lake->epsg = utm_epsg((Point){(box.west + box.east) / 2, (box.south + box.north) / 2});
        status = crs_convert(EPSG_LON_LAT, lake->epsg, points.items, points.count, error);
    }
    box = box_around(points.items, points.count);
    free(points.items);
    TRY(status);
    const Point corners[] = {{box.west, box.south},
                             {box.east, box.south},
                             {box.east, box.north},
                             {box.west, box.north},
                             {box.west, box.south}};
    for (int i = 0; i < COUNT_OF(corners); i++)
        kept = kept && ARRAY_PUSH(&lake->points, corners[i]);
    return kept && ARRAY_PUSH(&lake->ring_ends, lake->points.count) ? PCCTP_OK
                                                                    : FAIL_NO_MEMORY(error);
}

static Status explain_left_out(const MaskRecord *record, Error *error) {
    enum { MOST_QUOTED = 3 };
    Text reasons = {0};
    int skipped = 0;
    for (int i = 0; i < record->scenes.count; i++) {
        const SceneRecord *scene = &record->scenes.items[i];
        if (!scene->skipped || skipped++ >= MOST_QUOTED)
            continue;
        text_format(&reasons, "; %s: %s", scene->name, scene->skipped);
        if (scene->scale)
            text_format(&reasons, " (scale %s)", scene->scale);
    }
    if (skipped > MOST_QUOTED)
        text_format(&reasons, "; and %d more skipped", skipped - MOST_QUOTED);
    if (record->scenes_used > 0)
        error_set(error, "no water inside the outline in any of %d scenes", record->scenes_used);
    else
        error_set(error, "%s%s", record->left_out, text_string(&reasons));
    text_free(&reasons);
    return PCCTP_BAD_INPUT;
}

/* Unless the settings say so, that is a file of one band which names no band of a product. */
static bool is_one_probability_raster(const ImageryOptions *imagery) {
    const char *path = imagery->path.count == 1 ? imagery->path.items[0] : NULL;
    if (!path || path_is_url(path) || file_is_folder(path))
        return false;
    if (imagery->source != IMAGERY_AUTO || !path_has_extension(path, SCENE_EXTENSIONS))
        return imagery->source == IMAGERY_PROBABILITY;
    SceneParts parts = {0};
    Error ignored;
    bool is_lone = file_scenes_add(path, imagery, (Stop){0}, &parts, &ignored) == PCCTP_OK &&
                   parts.list.items->scene.problem &&
                   strcmp(parts.list.items->scene.problem, LONE_BAND_PROBLEM) == 0;
    scene_parts_free(&parts);
    return is_lone;
}

static Status take_whole_raster(const char *path, const MaskOptions *options, Mask *mask,
                                MaskRecord *record, Error *error) {
    TRY(mask_read(path, options, mask, error));
    TRY(pass_image_read(path, mask, error));
    TRY(mask_read_record(path, record, error));
    if (!mask_record_is_empty(record))
        return PCCTP_OK;
    SceneRecord line = {.name = arena_format(&record->strings, "%s", path),
                        .date = "",
                        .note = "read as a water probability",
                        .threshold = NAN};
    record->scenes_used = 1;
    return line.name && ARRAY_PUSH(&record->scenes, line) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status mask_make_one(const ImageryOptions *imagery, const SimulatorOptions *simulator,
                     const MaskOptions *options, const Lake *lake, uint64_t run_seed, Mask *mask,
                     MaskRecord *record, Error *error) {
    *mask = (Mask){0};
    *record = (MaskRecord){0};
    if (!lake && is_one_probability_raster(imagery))
        return take_whole_raster(imagery->path.items[0], options, mask, record, error);
    MaskOptions masking = *options;
    if (!lake) {
        /* Over a whole scene, the mixture would as soon split forest from town. */
        masking.threshold = THRESHOLD_FIXED;
        masking.margin_m = masking.band_m = 0;
    }
    Masker *masker;
    Lake extent = {0};
    Status status = masker_open(imagery, simulator, &masking, (Stop){0}, &masker, error);
    if (status == PCCTP_OK)
        masker_keep_passes(masker);
    if (status == PCCTP_OK && !lake)
        status = outline_scenes(masker, &extent, error);
    if (status == PCCTP_OK)
        status =
            masker_make(masker, lake ? lake : &extent, run_seed, (Stop){0}, mask, record, error);
    if (status == PCCTP_OVER_LIMIT && (!lake || lake->ring_ends.count > 1))
        error_set(error, "%s, or choose one lake with %s", error->message,
                  lake ? "lakes.ids" : "--lake");
    if (status == PCCTP_OK && record->left_out)
        status = explain_left_out(record, error);
    for (int i = 0; status == PCCTP_OK && !lake && i < record->scenes.count; i++)
        if (!isnan(record->scenes.items[i].threshold))
            status = mask_record_note(record, &record->scenes.items[i], NO_OUTLINE, error);
    lake_free(&extent);
    masker_close(masker);
    return status;
}

ImageryOptions imagery_with_scenes(const ImageryOptions *imagery, StringList scenes) {
    ImageryOptions chosen = *imagery;
    if (scenes.count > 0) {
        chosen.path = scenes;
        if (chosen.source != IMAGERY_PROBABILITY && chosen.source != IMAGERY_WATER)
            chosen.source = IMAGERY_AUTO;
    }
    return chosen;
}
