#include <stdio.h>
#include <string.h>

#include "base/destination.h"
#include "base/escape.h"
#include "imagery/archive.h"
#include "imagery/reflectance.h"
#include "lakes/catalogue.h"
#include "pipeline/cli/command.h"
#include "water/mask_file.h"
#include "water/masker.h"

static Status print_and_free(Text *text, Error *error) {
    fputs(text_string(text), stdout);
    Status status = text_status(text, error);
    text_free(text);
    return status;
}

static void warn(const char *warning) {
    Error line;
    error_set(&line, "%s", warning ? warning : "");
    if (warning)
        fprintf(stderr, "pcctp: warning: %s\n", line.message);
}

static void start_line(Text *out, const char *date, const char *name) {
    text_format(out, "%-10s  ", *date ? date : "undated");
    escape_terminal(out, name);
}

static void add_remark(Text *out, const char *label, const char *remark) {
    if (!remark)
        return;
    text_add(out, label);
    escape_terminal(out, remark);
}

static Status list_scenes(const ImageryOptions *imagery, Error *error) {
    bool is_water = imagery->source == IMAGERY_WATER;
    if ((imagery_source_of(imagery) != IMAGERY_FILES && !is_water) || imagery->path.count == 0)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "--list needs --scenes with files or folders of scenes");
    TRY(periods_check(imagery->dates, error));
    SceneList index;
    Text out = {0};
    Status status = archive_index(imagery, (Stop){0}, &index, &(uint64_t){0}, error);
    for (int i = 0; status == PCCTP_OK && i < index.scenes.count; i++) {
        const Scene *scene = &index.scenes.items[i];
        char date[DATE_SIZE];
        moment_format_date(scene->moment, date);
        start_line(&out, date, scene->name);
        if (*date && !periods_hold(imagery->dates, scene->moment)) {
            add_remark(&out, "  skipped: ", OUTSIDE_DATES);
        } else if (scene->state == SCENE_SOUND && is_water) {
            text_add(&out, "  usable");
        } else if (scene->state == SCENE_SOUND) {
            text_add(&out, "  usable");
            if (!scene->bands[BAND_SCL].path)
                text_format(&out, " without %s", known_products[scene->product].sensor->cloud_band);
            add_remark(&out, "; ", scene->note);
            text_add(&out, "; offset ");
            offset_describe(scene, imagery, &out);
        } else {
            add_remark(&out, "  skipped: ", scene->problem);
        }
        add_remark(&out, "; not used: ", scene->unused);
        text_add(&out, "\n");
    }
    warn(status == PCCTP_OK ? index.warning : NULL);
    scene_list_free(&index);
    Status printed = print_and_free(&out, status == PCCTP_OK ? error : NULL);
    return status == PCCTP_OK ? printed : status;
}

static void describe_scenes(const MaskRecord *record, Text *out) {
    for (int i = 0; i < record->scenes.count; i++) {
        const SceneRecord *scene = &record->scenes.items[i];
        start_line(out, scene->date, scene->name);
        add_remark(out, "  skipped: ", scene->skipped);
        if (!scene->skipped)
            text_add(out, "  used");
        if (!isnan(scene->threshold))
            text_format(out, ", water from NDWI %.2f", scene->threshold);
        add_remark(out, "; ", scene->skipped ? NULL : scene->note);
        add_remark(out, "; offset ", scene->offset);
        add_remark(out, "; scale ", scene->scale);
        add_remark(out, "; not used: ", scene->unused);
        text_add(out, "\n");
    }
}

static void describe_mask(const char *path, const Mask *mask, const MaskRecord *record, Text *out) {
    const Grid *grid = &mask->grid;
    int water = 0, unseen = 0;
    for (int i = 0; i < grid->width * grid->height; i++) {
        water += mask->probability[i] >= 0.5F;
        unseen += isnan(mask->probability[i]) != 0;
    }
    double pixel_km2 = grid->pixel_m * grid->pixel_m / 1e6;
    escape_terminal(out, path);
    text_format(out, ": %s%d by %d pixels of %g m in EPSG:%d, from %d of %d scenes%s\n",
                mask->simulated ? "SIMULATED, " : "", grid->width, grid->height, grid->pixel_m,
                grid->epsg, record->scenes_used, record->scenes.count,
                record->from_cache ? " (cached)" : "");
    text_format(out, "%.2f km2 is water at least half of the time", water * pixel_km2);
    if (unseen > 0)
        text_format(out, "; %.4g km2 was never seen", unseen * pixel_km2);
    text_add(out, "\n");
}

static Status report(const char *path, const Mask *mask, const MaskRecord *record, Error *error) {
    Text out = {0};
    describe_scenes(record, &out);
    describe_mask(path, mask, record, &out);
    warn(record->warning);
    if (record->scenes_damaged > 0)
        fprintf(stderr, "pcctp: warning: the " MASK_INCOMPLETE "\n", record->scenes_damaged);
    return print_and_free(&out, error);
}

static Status make_mask(Invocation *call, const ImageryOptions *imagery, Error *error) {
    const Settings *settings = &call->settings;
    const char *path = flag_value(call, "out"), *outline = flag_value(call, "lake");
    uint64_t seed = (uint64_t)settings->run.seed;
    if (!path)
        return FAIL(error, PCCTP_BAD_USAGE, "mask needs --out FILE");
    TRY(refuse_to_overwrite(call, path, error));
    TRY(destination_check(path, error));
    if (!outline && settings->lakes.path.count > 1)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "lakes.path names several files; choose one with --lake");
    if (!outline && settings->lakes.path.count == 1)
        outline = settings->lakes.path.items[0];
    bool has_outline = outline || imagery_source_of(imagery) == IMAGERY_SIMULATED;

    Lake lake = {0};
    Mask mask = {0};
    MaskRecord record = {0};
    Status status =
        has_outline ? lake_read(outline, &settings->lakes, seed, &lake, error) : PCCTP_OK;
    if (status == PCCTP_OK)
        status = mask_make_one(imagery, &settings->simulator, &settings->mask,
                               has_outline ? &lake : NULL, seed, &mask, &record, error);
    if (status == PCCTP_OK)
        status = refuse_to_overwrite(call, path, error);
    if (status == PCCTP_OK)
        status = mask_write(path, &mask, &record, error);
    if (status == PCCTP_OK)
        status = report(path, &mask, &record, error);
    mask_record_free(&record);
    mask_free(&mask);
    lake_free(&lake);
    return status;
}

static Status run_mask(Invocation *call, Error *error) {
    ImageryOptions imagery =
        imagery_with_scenes(&call->settings.imagery, flag_values(call, "scenes"));
    return flag_given(call, "list") ? list_scenes(&imagery, error)
                                    : make_mask(call, &imagery, error);
}

const Command mask_command = {
    .name = "mask",
    .summary = "make one lake's water-probability mask",
    .description = "Writes a GeoTIFF of each pixel's share of water among the passes that saw it, "
                   "and lists the scenes used and skipped. Without --scenes they are simulated; "
                   "without --lake as well, the lake is generated.",
    .example = "pcctp mask --lake lake.geojson --scenes downloads/ -o mask.tif",
    .flags = {{"lake", "FILE", .help = "the outline: all the polygons in a vector file or zip"},
              {"id", "ID", .help = "take only this lake from the file", .setting = "lakes.ids"},
              {"scenes", "PATH...",
               .help = "rasters, SAFE products, STAC items, folders of them, or a STAC API's URL"},
              {"dates", "FROM/TO", .help = "take scenes from these periods only",
               .setting = "imagery.dates"},
              {"out", "FILE", .help = "the GeoTIFF to write", .letter = 'o'},
              {"list", NULL, .help = "only list the scenes found, without reading their pixels"},
              FORCE_FLAG},
    .run = run_mask,
};
