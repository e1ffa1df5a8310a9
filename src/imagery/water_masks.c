#include "imagery/water_masks.h"

#include <string.h>

#include <cpl_conv.h>

#include "imagery/file_scenes.h"
#include "imagery/network.h"

static bool holds(IntList list, float value) {
    for (int i = 0; i < list.count; i++)
        if ((float)list.items[i] == value)
            return true;
    return false;
}

Status water_values_check(const ImageryOptions *options, Error *error) {
    const IntList lists[] = {options->water_values, options->land_values, options->unseen_values};
    const char *const names[] = {"water", "land", "unseen"};
    for (int i = 0; i < COUNT_OF(lists) - 1; i++) {
        if (lists[i].count == 0)
            return FAIL(error, PCCTP_BAD_INPUT, "imagery.%s_values is empty", names[i]);
        for (int other = i + 1; other < COUNT_OF(lists); other++)
            for (int j = 0; j < lists[i].count; j++)
                if (holds(lists[other], (float)lists[i].items[j]))
                    return FAIL(error, PCCTP_BAD_INPUT,
                                "%d is in both imagery.%s_values and imagery.%s_values",
                                lists[i].items[j], names[i], names[other]);
    }
    return PCCTP_OK;
}

/* A DSWx product is several files. Its mask is BWTR, or WTR if only that was fetched. */
static const char *choose_dswx_layer(const Tree *files) {
    for (int i = 0; i < files->count; i++)
        if (strstr(CPLGetFilename(files->items[i].path), "_BWTR"))
            return "_BWTR";
    return "_B01_WTR";
}

static bool is_other_dswx_layer(const char *path, const char *layer) {
    const char *name = CPLGetFilename(path);
    return strstr(name, "OPERA_L3_DSWx") && !strstr(name, layer) &&
           (strstr(name, "_B0") || strstr(name, "_B1") || strstr(name, "_BROWSE"));
}

static Status add_layer(const char *path, RasterFile *file, const Layer *layer, SceneList *list,
                        Error *error) {
    Scene scene = {.name = path, .footprint = layer->footprint, .bands[BAND_SCL] = layer->file};
    file_scenes_describe(path, file, &scene);
    if (layer->moment.day > 0)
        scene.moment = layer->moment;
    if (file->layers.count > 1)
        scene.name = arena_format(&file->arena, "%s, band %d", path, layer->place);
    for (const Layer *earlier = file->layers.items; earlier < layer; earlier++)
        if (moment_compare(earlier->moment, layer->moment) == 0)
            scene_reject(&scene, SCENE_OTHER_BANDS, "an earlier band is the mask of this date");
    if (layer->problem)
        scene_reject(&scene, SCENE_UNSUITED, layer->problem);
    if (scene.moment.day == 0)
        scene_reject(&scene, SCENE_UNSUITED, UNDATED_PROBLEM);
    return scene.name ? scene_list_add(list, &scene, error) : FAIL_NO_MEMORY(error);
}

static Status add_unusable(const char *path, SceneState state, const char *problem, SceneList *list,
                           Error *error) {
    Scene scene = {.name = path, .state = state, .problem = problem};
    scene_learn_from_name(&scene, CPLGetFilename(path));
    return scene_list_add(list, &scene, error);
}

static Status add_file(const char *path, const ImageryOptions *options, Stop stop, SceneList *list,
                       Error *error) {
    RasterFile file;
    Status status = raster_file_read(path, options, stop, &file, error);
    for (int i = 0; status == PCCTP_OK && i < file.layers.count; i++)
        status = add_layer(path, &file, &file.layers.items[i], list, error);
    raster_file_free(&file);
    if (status != PCCTP_IO_FAILED)
        return status;
    Error problem = *error;
    return add_unusable(path, SCENE_UNREADABLE, problem.message, list, error);
}

Status water_masks_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                       Error *error) {
    const char *layer = choose_dswx_layer(files);
    for (int i = 0; i < files->count; i++) {
        const char *path = files->items[i].path;
        if (stop_requested(stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        TRY(is_other_dswx_layer(path, layer)
                ? add_unusable(path, SCENE_OTHER_BANDS, "another layer of DSWx", list, error)
                : add_file(path, options, stop, list, error));
    }
    return PCCTP_OK;
}

typedef struct {
    BandRequest request;
    const Grid *grid;
    float *values;
} Sampling;

static Status sample(GDALDatasetH raster, void *context, Error *error) {
    const Sampling *sampling = context;
    return raster_sample(raster, sampling->request, sampling->grid, sampling->values, error);
}

/* SCL_CLASSES if no setting names the value. */
static uint8_t class_of(const ImageryOptions *options, float value) {
    if (holds(options->water_values, value))
        return SCL_WATER;
    if (holds(options->land_values, value))
        return SCL_VEGETATION;
    return isnan(value) || holds(options->unseen_values, value) ? SCL_NO_DATA : SCL_CLASSES;
}

Status water_masks_read(SceneSource *source, const SceneQuery *query, const Scene *scene,
                        ScenePixels *pixels, Error *error) {
    const LakeWindow *window = query->window;
    BandFile file = scene->bands[BAND_SCL];
    Sampling sampling = {{.band = file.number, .classes = true, .no_data = NAN, .keep_zero = true},
                         &window->grid,
                         NEW(float, window->grid.width * window->grid.height)};
    if (!sampling.values)
        return FAIL_NO_MEMORY(error);
    Status status = with_raster(source->options, query->stop, file.path, sample, &sampling, error);
    for (int i = 0; status == PCCTP_OK && i < window->count; i++) {
        float value = sampling.values[window->pixels[i]];
        bool repeats = i > 0 && value == sampling.values[window->pixels[i - 1]];
        pixels->classes[i] = repeats ? pixels->classes[i - 1] : class_of(source->options, value);
        if (pixels->classes[i] == SCL_CLASSES)
            status = FAIL(error, PCCTP_BAD_INPUT,
                          "the value %g is in none of imagery.water_values, land_values and "
                          "unseen_values, but is in %s",
                          value, scene->name);
    }
    free(sampling.values);
    return status;
}
