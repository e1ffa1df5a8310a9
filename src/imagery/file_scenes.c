#include "imagery/file_scenes.h"

#include <string.h>

#include "imagery/band_names.h"
#include "imagery/cache.h"
#include "imagery/network.h"
#include "imagery/words.h"

enum { MOST_FOLDERS = 3 }; /* as in 2021/06/14/B03.tif */

typedef struct {
    const char *path;
    const ImageryOptions *options;
    RasterFile raster;
    Scene common; /* what the file's name and tags say of all its scenes */
    SceneParts *parts;
} File;

/* The layers of a file that share a date, or that have none of their own. */
typedef struct {
    const Layer *layers;
    int *bands; /* for each, as band_named_in gives it */
    int count;
    Naming naming;
    const char *note, *problem;
} Stack;

/* The end of the path from `folders` folders above the file. */
static const char *path_tail(const char *path, int folders) {
    const char *tail = path + strlen(path);
    while (tail > path && (tail[-1] != '/' || folders-- > 0))
        tail--;
    return tail;
}

/* The file's own words come first, then the nearest folder's. */
static Status find_product(File *file, Error *error) {
    Text own = {0};
    text_format(&own, "%s %s", path_tail(file->path, 0), text_string(&file->raster.product_tags));
    for (int i = 0; i < file->raster.layers.count; i++)
        text_format(&own, " %s", file->raster.layers.items[i].label);
    ProductKind kind = product_named_in(text_string(&own), true);
    for (int folders = 1; folders <= MOST_FOLDERS; folders++) {
        ProductKind above = product_named_in(path_tail(file->path, folders), kind != PRODUCTS);
        if (kind == PRODUCTS || (kind == PRODUCT_LANDSAT && above != PRODUCTS &&
                                 known_products[above].sensor == &landsat))
            kind = above;
    }
    if (file->options->product != PRODUCT_AUTO)
        kind = (ProductKind)(file->options->product - 1);
    file->common.product = kind == PRODUCTS ? PRODUCT_SENTINEL_2 : kind;
    Status status = text_status(&own, error);
    text_free(&own);
    return status;
}

/* TIFF's own date is usually when the file was written, so it comes last. */
void file_scenes_describe(const char *path, const RasterFile *raster, Scene *scene) {
    scene->moment = raster->taken;
    scene->baseline = raster->baseline;
    for (int folders = 0; folders <= MOST_FOLDERS; folders++)
        scene_learn_from_name(scene, path_tail(path, folders));
    if (scene->moment.day == 0)
        scene->moment = raster->written;
}

static void describe_file(File *file) {
    Scene *common = &file->common;
    common->name = file->path;
    file_scenes_describe(file->path, &file->raster, common);
    common->origin =
        text_has_any(path_tail(file->path, 0), BROWSER_NAMES) ? ORIGIN_BROWSER : ORIGIN_EXPORT;
    /* GDAL's paths for variables are no files to stamp. */
    if (file->raster.has_variables)
        common->stamp = (uint32_t)hash_file_sample(0, file->path);
}

static int count_of(const Stack *stack, int band) {
    int count = 0;
    for (int i = 0; i < stack->count; i++)
        count += stack->bands[i] == band;
    return count;
}

/* A file of one band, perhaps with its mask, may say which in its name or its folder's. */
static bool name_lone_band(const File *file, Stack *stack) {
    if (stack->count - count_of(stack, NAMES_DATA_MASK) > 1)
        return false;
    for (int folders = 0; *stack->bands == NAMES_NO_BAND && folders <= 1; folders++)
        *stack->bands = band_named_in(path_tail(file->path, folders), stack->naming);
    return stack->count == 1 || *stack->bands != NAMES_NO_BAND;
}

/* Numbers count within each date, unless they are too large for that. */
static bool number_bands(const File *file, Stack *stack) {
    int numbers[BANDS], largest = 0;
    for (Band band = 0; band < BANDS; band++) {
        numbers[band] = band_number_setting(band, file->options);
        largest = numbers[band] > largest ? numbers[band] : largest;
    }
    for (int i = 0; i < stack->count; i++) {
        if (stack->bands[i] < BANDS && numbers[stack->bands[i]] > 0)
            stack->bands[i] = NAMES_OTHER_BAND;
        for (int band = 0; band < BANDS; band++) {
            if (numbers[band] != (largest <= stack->count ? i + 1 : stack->layers[i].place))
                continue;
            if (stack->bands[i] < BAND_SCL)
                stack->problem =
                    band == BAND_SCL
                        ? "imagery.scl_band names a band of reflectance, which is not SCL"
                        : "imagery.green_band and nir_band name the same band";
            stack->bands[i] = band;
        }
    }
    if (largest > file->raster.layers.count)
        stack->problem = "it has fewer bands than the settings name";
    return largest > 0;
}

/* B03_B08.tif lists its two layers, and every layer of B03.tif is green. */
static void list_bands_by_file_name(const File *file, Stack *stack) {
    const char *name = path_tail(file->path, 0);
    int first, listed = bands_listed_in(name, stack->naming, 0, &first);
    int unnamed = count_of(stack, NAMES_NO_BAND);
    if (unnamed + count_of(stack, NAMES_DATA_MASK) < stack->count ||
        (listed != 1 && listed != unnamed))
        return;
    for (int i = 0, place = 0; i < stack->count; i++)
        if (stack->bands[i] == NAMES_NO_BAND)
            bands_listed_in(name, stack->naming, listed == 1 ? 0 : place++, &stack->bands[i]);
}

/* Returns whether there is both green and near infrared. */
static bool find_bands(const File *file, Stack *stack, ProductKind product) {
    stack->naming = (Naming){product, file->options};
    stack->problem = NULL;
    for (int i = 0; i < stack->count; i++)
        stack->bands[i] = stack->layers[i].is_mask
                              ? NAMES_DATA_MASK
                              : band_named_in(stack->layers[i].label, stack->naming);
    if (!name_lone_band(file, stack) && !number_bands(file, stack))
        list_bands_by_file_name(file, stack);
    return count_of(stack, BAND_GREEN) > 0 && count_of(stack, BAND_NIR) > 0;
}

/* A series may mix satellites. Where Landsat's is not named, the date or the bands may tell. */
static void find_product_and_bands(const File *file, Stack *stack) {
    ProductKind product = product_named_in(stack->layers->label, false);
    if (product == PRODUCTS || file->options->product != PRODUCT_AUTO)
        product = file->common.product;
    if (find_bands(file, stack, product) || product != PRODUCT_LANDSAT)
        return;
    Moment taken = stack->layers->moment.day ? stack->layers->moment : file->common.moment, launch;
    moment_from_date(2013, 2, 11, &launch);
    bool before_8 = taken.day > 0 && taken.day < launch.day;
    bool fits_old = find_bands(file, stack, PRODUCT_LANDSAT_4_7);
    bool fits_new = find_bands(file, stack, PRODUCT_LANDSAT_8_9);
    if (before_8 || (fits_old && !fits_new)) {
        product = PRODUCT_LANDSAT_4_7;
        stack->note = before_8 ? NULL : "taken for Landsat 4-7 by its bands (imagery.product)";
    } else if (fits_new && !fits_old) {
        product = PRODUCT_LANDSAT_8_9;
        stack->note = "taken for Landsat 8-9 by its bands (imagery.product)";
    }
    find_bands(file, stack, product);
}

/* Bands that repeat are a series if they pair up. Otherwise only the first of each is taken. */
static int count_scenes(const Stack *stack) {
    int green = count_of(stack, BAND_GREEN), nir = count_of(stack, BAND_NIR);
    if (green > 0 && nir > 0)
        return green == nir ? green : 1;
    int count = green + nir > 0 ? green + nir : count_of(stack, BAND_SCL);
    return count > 0 ? count : 1;
}

static bool is_used(const Stack *stack, int index, int scenes) {
    int band = stack->bands[index], earlier = 0;
    for (int i = 0; i < index; i++)
        earlier += stack->bands[i] == band;
    return band <= NAMES_DATA_MASK &&
           (scenes == 1 ? earlier == 0 : count_of(stack, band) == scenes);
}

static bool is_unlabelled_and_unused(const Stack *stack, int index, int scenes) {
    return index < stack->count && !*stack->layers[index].label && !is_used(stack, index, scenes);
}

static const char *name_unused(const File *file, const Stack *stack, int scenes) {
    Text names = {0};
    bool is_lone = file->raster.layers.count - count_of(stack, NAMES_DATA_MASK) == 1;
    for (int i = 0; i < stack->count; i++) {
        if (is_used(stack, i, scenes))
            continue;
        const Layer *first = &stack->layers[i];
        while (!*first->label && is_unlabelled_and_unused(stack, i + 1, scenes))
            i++;
        text_add(&names, names.length > 0 ? ", " : "");
        if (*first->label || is_lone)
            text_add(&names, *first->label ? first->label : path_tail(file->path, 0));
        else if (first == &stack->layers[i])
            text_format(&names, "band %d", first->place);
        else
            text_format(&names, "bands %d-%d", first->place, stack->layers[i].place);
    }
    const char *kept =
        names.out_of_memory ? NULL : arena_format(&file->parts->arena, "%s", text_string(&names));
    text_free(&names);
    return kept;
}

/* Exports keep a product's name and tags after taking its offset off, so those only raise doubt. */
static void claim_offset(const Layer *green, Scene *scene, Arena *arena) {
    scene_claim_offset_by_baseline(scene, arena);
    if (scene->offset == OFFSET_PRESENT)
        scene->offset = OFFSET_IN_DOUBT;
    if (green->declares_scale) {
        scene->offset = OFFSET_ABSENT;
        scene->offset_evidence = "the file declares its own scale";
    } else if (green->is_bytes) {
        scene_reject(scene, SCENE_UNSUITED, "8-bit values are a picture, not reflectance");
    }
}

/* Gives the scene the `nth` of each band, and returns the layer that places it. */
static const Layer *take_bands(const Stack *stack, int nth, int scenes, Scene *scene) {
    const Layer *leading = NULL;
    for (int band = NAMES_DATA_MASK; band >= 0; band--) {
        for (int i = 0, seen = 0; i < stack->count; i++) {
            if (stack->bands[i] != band || seen++ != nth || !is_used(stack, i, scenes))
                continue;
            *(band < BANDS ? &scene->bands[band] : &scene->data_mask) = stack->layers[i].file;
            leading = &stack->layers[i];
        }
    }
    return leading;
}

static Status add_part(const File *file, const Scene *scene, const char *suffix, double pixel_m,
                       Error *error) {
    SceneParts *parts = file->parts;
    Text key = {0};
    scene_key_of(file->path, (Naming){scene->product, file->options}, &key);
    ScenePart part = {*scene, arena_format(&parts->arena, "%s%s", text_string(&key), suffix),
                      pixel_m, parts->list.count};
    bool kept = part.key && !key.out_of_memory && scene_keep(&part.scene, &parts->arena) &&
                ARRAY_PUSH(&parts->list, part);
    text_free(&key);
    return kept ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* For a scene that got no band: whether its layers are known not to be needed, or not known. */
static void reject_bandless(const File *file, const Stack *stack, Scene *scene) {
    const Product *product = &known_products[scene->product];
    bool known = band_named_in(path_tail(file->path, 0), stack->naming) == NAMES_OTHER_BAND ||
                 (stack->count == 1 && *stack->bands == NAMES_OTHER_BAND);
    bool is_lone = file->raster.layers.count == 1 && !known && product->sensor == &sentinel_2;
    scene_reject(scene, known ? SCENE_OTHER_BANDS : SCENE_UNSUITED,
                 product->refusal ? product->refusal
                 : is_lone        ? LONE_BAND_PROBLEM
                                  : product->unnamed);
}

static Status add_scene(File *file, const Stack *stack, int nth, int scenes, Error *error) {
    Arena *arena = &file->raster.arena;
    Moment own = stack->layers->moment;
    Scene scene = file->common;
    scene.product = stack->naming.product;
    scene.note = stack->note;
    if (own.day > 0) {
        scene.moment = own;
        scene_learn_from_name(&scene, stack->layers->label);
    } else if (scenes > 1) {
        scene.pass_unknown = true;
        scene.note = "one of a series whose bands have no dates of their own";
    }
    if (stack->problem)
        scene_reject(&scene, SCENE_UNSUITED, stack->problem);
    const Layer *leading = take_bands(stack, nth, scenes, &scene);
    if (!leading || (stack->count > 1 && leading->is_mask)) {
        reject_bandless(file, stack, &scene);
        leading = stack->layers;
    }
    if (scene.bands[BAND_GREEN].path)
        claim_offset(leading, &scene, arena);
    if (leading->problem)
        scene_reject(&scene, SCENE_UNSUITED, leading->problem);
    scene.footprint = leading->footprint;
    if (scenes > 1 || (stack->count < file->raster.layers.count && !file->raster.has_variables))
        scene.name = arena_format(arena, "%s, from band %d", file->path, leading->place);
    const char *unused = nth == 0 ? name_unused(file, stack, scenes) : "";
    const char *suffix = own.day > 0 || scenes > 1
                             ? arena_format(arena, "/%05d %05d %05d", own.day, own.second, nth)
                             : "";
    if (!scene.name || !unused || !suffix ||
        (scene.bands[BAND_GREEN].path && !scene.offset_evidence))
        return FAIL_NO_MEMORY(error);
    scene.unused = *unused ? unused : NULL;
    return add_part(file, &scene, suffix, leading->pixel_m, error);
}

static int compare_layers(const void *first, const void *second) {
    const Layer *a = first, *b = second;
    int order = moment_compare(a->moment, b->moment);
    return order ? order : a->place - b->place;
}

static Status check_end(GDALDatasetH raster, void *context, Error *error) {
    (void)context;
    return raster_check_end(raster, error);
}

static Status add_stacks(File *file, Stop stop, Error *error) {
    Layer *layers = file->raster.layers.items;
    int count = file->raster.layers.count, first_part = file->parts->list.count;
    if (count == 0) {
        scene_reject(&file->common, SCENE_UNSUITED, "it holds no raster");
        return add_part(file, &file->common, "", 0, error);
    }
    Stack stack = {.bands = ARENA_NEW(&file->raster.arena, int, count)};
    if (!stack.bands)
        return FAIL_NO_MEMORY(error);
    qsort(layers, (size_t)count, sizeof *layers, compare_layers);
    for (int first = 0; first < count; first += stack.count) {
        stack = (Stack){.layers = layers + first, .bands = stack.bands, .count = 1};
        while (first + stack.count < count &&
               moment_compare(layers[first].moment, layers[first + stack.count].moment) == 0)
            stack.count++;
        find_product_and_bands(file, &stack);
        for (int nth = 0, scenes = count_scenes(&stack); nth < scenes; nth++)
            TRY(add_scene(file, &stack, nth, scenes, error));
    }
    /* Perhaps for want of what was cut off. */
    if (file->parts->list.items[first_part].scene.state == SCENE_UNSUITED)
        return with_raster(file->options, stop, file->path, check_end, NULL, error);
    return PCCTP_OK;
}

static Status add_unreadable(File *file, Error *error) {
    Error problem = *error;
    const char *name = path_tail(file->path, 0);
    Scene scene = {.name = file->path, .state = SCENE_UNREADABLE, .problem = problem.message};
    TRY(find_product(file, error));
    scene.product = file->common.product;
    scene_learn_from_name(&scene, name);
    if (band_named_in(name, (Naming){scene.product, file->options}) == NAMES_OTHER_BAND) {
        scene.state = SCENE_OTHER_BANDS;
        scene.unused = name;
    }
    return add_part(file, &scene, "", 0, error);
}

Status file_scenes_add(const char *path, const ImageryOptions *options, Stop stop,
                       SceneParts *parts, Error *error) {
    File file = {.path = path, .options = options, .parts = parts};
    int count_before = parts->list.count;
    Status status = raster_file_read(path, options, stop, &file.raster, error);
    if (status == PCCTP_OK)
        status = find_product(&file, error);
    if (status == PCCTP_OK) {
        describe_file(&file);
        status = add_stacks(&file, stop, error);
    }
    if (status == PCCTP_IO_FAILED) {
        parts->list.count = count_before;
        status = add_unreadable(&file, error);
    }
    raster_file_free(&file.raster);
    return status;
}

void scene_parts_free(SceneParts *parts) {
    free(parts->list.items);
    arena_free(&parts->arena);
    *parts = (SceneParts){0};
}
