#include "imagery/geotiff.h"

#include <string.h>

#include "imagery/band_names.h"
#include "imagery/network.h"

static const char *const date_keys[] = {"ACQUISITION_DATE",
                                        "ACQUISITIONDATETIME",
                                        "PRODUCT_START_TIME",
                                        "SENSING_TIME",
                                        "DATE_ACQUIRED",
                                        "DATETIME",
                                        "DATE",
                                        NULL};
static const char *const baseline_keys[] = {"PROCESSING_BASELINE", "s2:processing_baseline", NULL};

/* Each file is first described as a scene of its own, with whichever bands it holds. */
typedef struct {
    const char *key;
    double pixel_m;
    int index; /* of that scene */
} Part;

typedef struct {
    const ImageryOptions *options;
    SceneList described;
    ARRAY(Part) parts;
    const char *path; /* of the file in hand */
} Indexer;

static const char *first_metadata(GDALDatasetH raster, const char *const *keys) {
    for (; *keys; keys++) {
        const char *value = GDALGetMetadataItem(raster, *keys, NULL);
        if (value)
            return value;
    }
    return "";
}

/* The end of the path from `folders` folders above the file. */
static const char *path_tail(const char *path, int folders) {
    const char *tail = path + strlen(path);
    while (tail > path && (tail[-1] != '/' || folders-- > 0))
        tail--;
    return tail;
}

/* TIFF's own date is usually when the file was written, so it comes last. */
static void find_date(GDALDatasetH raster, const char *path, Scene *scene) {
    enum { MOST_FOLDERS = 3 }; /* as in 2021/06/14/B03.tif */
    moment_find(first_metadata(raster, date_keys), &scene->moment);
    scene->baseline = baseline_parse(first_metadata(raster, baseline_keys));
    for (int folders = 0; folders <= MOST_FOLDERS; folders++)
        scene_learn_from_name(scene, path_tail(path, folders));
    if (scene->moment.day == 0)
        moment_find(first_metadata(raster, (const char *[]){"TIFFTAG_DATETIME", NULL}),
                    &scene->moment);
}

static int band_described(GDALDatasetH raster, int number, const ImageryOptions *options) {
    return band_named_in(GDALGetDescription(GDALGetRasterBand(raster, number)), options);
}

/* Returns what a file of one band holds, as band_named_in does. */
static int find_lone_band(GDALDatasetH raster, const char *path, const ImageryOptions *options) {
    int band = band_described(raster, 1, options);
    for (int folders = 0; band == NAMES_NO_BAND && folders <= 1; folders++)
        band = band_named_in(path_tail(path, folders), options);
    return band;
}

/* Returns false for a file that is named as some other band, and so is of no concern. */
static bool find_bands(GDALDatasetH raster, const char *path, const ImageryOptions *options,
                       Scene *scene) {
    int count = GDALGetRasterCount(raster), found = 0;
    for (int number = count; number > 0; number--) {
        int band = count == 1 ? find_lone_band(raster, path, options)
                              : band_described(raster, number, options);
        if (band < BANDS)
            scene->bands[band] = (BandFile){path, number};
    }
    for (Band band = 0; band < BANDS; band++) {
        int number = band_number_setting(band, options);
        if (count > 1 && number > 0)
            scene->bands[band] = (BandFile){path, number};
        found += scene->bands[band].path != NULL;
        if (scene->bands[band].number > count)
            scene_reject(scene, SCENE_UNSUITED, "it has fewer bands than the settings name");
    }
    if (found > 0)
        return true;
    scene_reject(scene, SCENE_UNSUITED,
                 count == 1 ? "one band, not named B03, B08 or SCL; if it is a water probability, "
                              "set imagery.source to probability"
                            : "no band is described as B03 or B08; set imagery.green_band, "
                              "nir_band and scl_band");
    return (count == 1 ? find_lone_band(raster, path, options)
                       : band_named_in(path_tail(path, 0), options)) != NAMES_OTHER_BAND;
}

/* Exports keep a product's name and tags after taking its offset off, so those only raise doubt. */
static void claim_offset(GDALRasterBandH green, Scene *scene, Arena *arena) {
    double scale = GDALGetRasterScale(green, NULL);
    scene_claim_offset_by_baseline(scene, arena);
    if (scene->offset == OFFSET_PRESENT)
        scene->offset = OFFSET_IN_DOUBT;
    if (scale_is_foreign(scale)) {
        scene->offset = OFFSET_ABSENT;
        scene->offset_evidence = "the file declares its own scale";
    } else if (GDALGetRasterDataType(green) == GDT_Byte) {
        scene_reject(scene, SCENE_UNSUITED, "8-bit values are a picture, not reflectance");
    }
}

static Status add_part(Indexer *indexer, const Scene *scene, double pixel_m, Error *error) {
    Text key = {0};
    scene_key_of(indexer->path, indexer->options, &key);
    Part part = {arena_format(&indexer->described.strings, "%s", text_string(&key)), pixel_m,
                 indexer->described.scenes.count};
    bool kept = part.key && !key.out_of_memory && ARRAY_PUSH(&indexer->parts, part);
    text_free(&key);
    return kept ? scene_list_add(&indexer->described, scene, error) : FAIL_NO_MEMORY(error);
}

static Status describe_file(GDALDatasetH raster, void *context, Error *error) {
    Indexer *indexer = context;
    Scene scene = {.name = indexer->path};
    if (!find_bands(raster, indexer->path, indexer->options, &scene))
        return PCCTP_OK;
    if (scene.state != SCENE_SOUND) /* perhaps for want of what was cut off */
        TRY(raster_check_end(raster, error));
    find_date(raster, indexer->path, &scene);
    if (scene.state == SCENE_SOUND && scene.bands[BAND_GREEN].path) {
        claim_offset(GDALGetRasterBand(raster, scene.bands[BAND_GREEN].number), &scene,
                     &indexer->described.strings);
        if (!scene.offset_evidence)
            return FAIL_NO_MEMORY(error);
    }
    Point edge[EDGE_POINTS];
    Error problem;
    if (raster_edge(raster, EPSG_LON_LAT, edge, &problem) != PCCTP_OK) {
        /* A file that is cut short can open, and lack only its georeferencing. */
        TRY(raster_check_end(raster, error));
        scene_reject(&scene, SCENE_UNSUITED, problem.message);
        return add_part(indexer, &scene, 0, error);
    }
    scene.footprint = footprint_of(edge, EDGE_POINTS);
    double pixel_m = box_size_m(scene.footprint.box).x / GDALGetRasterXSize(raster);
    return add_part(indexer, &scene, round(pixel_m), error);
}

static Status index_file(Indexer *indexer, Stop stop, Error *error) {
    if (stop_requested(stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    Status status =
        with_raster(indexer->options, stop, indexer->path, describe_file, indexer, error);
    if (status != PCCTP_IO_FAILED)
        return status;
    if (band_named_in(path_tail(indexer->path, 0), indexer->options) == NAMES_OTHER_BAND)
        return PCCTP_OK;
    Error problem = *error;
    Scene scene = {.name = indexer->path, .state = SCENE_UNREADABLE, .problem = problem.message};
    scene_learn_from_name(&scene, path_tail(indexer->path, 0));
    return add_part(indexer, &scene, 0, error);
}

static int compare_parts(const void *first, const void *second) {
    const Part *a = first, *b = second;
    int order = strcmp(a->key, b->key);
    if (order == 0)
        order = (a->pixel_m > b->pixel_m) - (a->pixel_m < b->pixel_m);
    return order ? order : a->index - b->index;
}

/* Takes the part's bands into the scene, which keeps its own where those are finer. False if the
 * part has one as fine as the scene's, and so belongs to another. */
static bool merge_part(Scene *scene, double pixel_m[BANDS], const Scene *part,
                       double part_pixel_m) {
    for (int band = 0; band < BANDS; band++)
        if (scene->bands[band].path && part->bands[band].path && pixel_m[band] == part_pixel_m)
            return false;
    Scene before = *scene;
    if (!before.name || (part->bands[BAND_GREEN].path && !before.bands[BAND_GREEN].path))
        *scene = *part;
    if (scene->moment.day == 0)
        scene->moment = before.moment.day ? before.moment : part->moment;
    for (int band = 0; band < BANDS; band++) {
        scene->bands[band] = before.bands[band].path ? before.bands[band] : part->bands[band];
        pixel_m[band] = before.bands[band].path ? pixel_m[band] : part_pixel_m;
    }
    return true;
}

static Status finish_scene(Scene *scene, SceneList *list, Error *error) {
    if (!scene->name)
        return PCCTP_OK;
    scene_check(scene);
    TRY(scene_list_add(list, scene, error));
    *scene = (Scene){0};
    return PCCTP_OK;
}

static Status join_parts(Indexer *indexer, SceneList *list, Error *error) {
    Part *parts = indexer->parts.items;
    if (indexer->parts.count > 0)
        qsort(parts, (size_t)indexer->parts.count, sizeof *parts, compare_parts);
    Scene scene = {0};
    double pixel_m[BANDS] = {0};
    for (int i = 0; i < indexer->parts.count; i++) {
        const Scene *part = &indexer->described.scenes.items[parts[i].index];
        if (i > 0 && strcmp(parts[i].key, parts[i - 1].key) != 0)
            TRY(finish_scene(&scene, list, error));
        if (part->state != SCENE_SOUND) {
            TRY(scene_list_add(list, part, error));
        } else if (!merge_part(&scene, pixel_m, part, parts[i].pixel_m)) {
            TRY(finish_scene(&scene, list, error));
            merge_part(&scene, pixel_m, part, parts[i].pixel_m);
        }
    }
    return finish_scene(&scene, list, error);
}

Status geotiffs_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                    Error *error) {
    Indexer indexer = {.options = options};
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < files->count; i++) {
        indexer.path = files->items[i].path;
        status = index_file(&indexer, stop, error);
    }
    if (status == PCCTP_OK)
        status = join_parts(&indexer, list, error);
    free(indexer.parts.items);
    scene_list_free(&indexer.described);
    return status;
}
