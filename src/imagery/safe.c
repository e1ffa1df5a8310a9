#include "imagery/safe.h"

#include <string.h>

#include <cpl_conv.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "base/hash.h"
#include "geo/raster.h"
#include "geo/tree.h"

#define METADATA "MTD_MSIL2A.xml"
#define LEVEL_1_METADATA "MTD_MSIL1C.xml"

enum { MOST_METADATA_BYTES = 8 << 20 };

/* The metadata's own numbers for green and near infrared. */
static const char *const band_ids[] = {"2", "7"};

static bool holds(const char *folder, const char *name) {
    VSIStatBufL info;
    return VSIStatExL(CPLFormFilename(folder, name, NULL), &info, VSI_STAT_EXISTS_FLAG) == 0;
}

bool safe_is_product(const char *folder) {
    return path_has_extension(folder, "SAFE") || holds(folder, METADATA);
}

/* The "=" extends the search past the XML declaration, to the nodes beside it. */
static CPLXMLNode *find(CPLXMLNode *root, const char *element) {
    return CPLSearchXMLNode(root, CPLSPrintf("=%s", element));
}

static const char *value_of(CPLXMLNode *root, const char *element) {
    CPLXMLNode *node = find(root, element);
    return node ? CPLGetXMLValue(node, "", "") : "";
}

/* Returns whether the metadata lists an offset for both bands. */
static bool parse_offsets(CPLXMLNode *root, Scene *scene) {
    bool listed[2] = {false, false};
    for (CPLXMLNode *node = find(root, "BOA_ADD_OFFSET"); node; node = node->psNext) {
        for (int band = BAND_GREEN; node->eType == CXT_Element && band <= BAND_NIR; band++) {
            double added = CPLAtof(CPLGetXMLValue(node, "", "nan"));
            if (strcmp(CPLGetXMLValue(node, "band_id", ""), band_ids[band]) == 0 &&
                fabs(added) < INT16_MAX) {
                scene->offsets[band] = -(int)added;
                listed[band] = true;
            }
        }
    }
    return listed[BAND_GREEN] && listed[BAND_NIR];
}

/* The list gives latitude first. */
static Status parse_footprint(const char *list, Scene *scene, Arena *arena, Error *error) {
    Point *points = ARENA_NEW(arena, Point, strlen(list) / 2 + 1);
    if (!points)
        return FAIL_NO_MEMORY(error);
    int count = 0;
    for (char *middle, *end;; list = end) {
        double latitude = strtod(list, &middle), longitude = strtod(middle, &end);
        if (end == middle)
            break;
        points[count++] = (Point){longitude, latitude};
        if (!is_lon_lat(points[count - 1]))
            return FAIL(error, PCCTP_BAD_INPUT, "its footprint is not in degrees");
    }
    scene->footprint = footprint_of(points, count);
    return PCCTP_OK;
}

static Status parse_product(CPLXMLNode *root, Scene *scene, Arena *arena, Error *error) {
    scene->satellite = satellite_parse(value_of(root, "SPACECRAFT_NAME"));
    moment_find(value_of(root, "PRODUCT_START_TIME"), &scene->moment);
    scene->baseline = baseline_parse(value_of(root, "PROCESSING_BASELINE"));
    scene_learn_from_name(scene, value_of(root, "PRODUCT_URI"));
    scene_learn_from_name(scene, scene->name ? scene->name : "");
    scene->zero_is_no_data = true;
    if (parse_offsets(root, scene)) {
        scene->offset = scene->offsets[BAND_GREEN] ? OFFSET_PRESENT : OFFSET_ABSENT;
        scene->offset_evidence =
            arena_format(arena, "BOA_ADD_OFFSET is %d", -scene->offsets[BAND_GREEN]);
    } else {
        scene_claim_offset_by_baseline(scene, arena);
    }
    if (!scene->offset_evidence)
        return FAIL_NO_MEMORY(error);
    return parse_footprint(value_of(root, "EXT_POS_LIST"), scene, arena, error);
}

Status safe_parse(const char *xml, size_t size, Scene *scene, Arena *arena, Error *error) {
    gdal_start();
    char *text = ARENA_NEW(arena, char, size + 1);
    if (!text)
        return FAIL_NO_MEMORY(error);
    memcpy(text, xml, size);
    CPLErrorReset();
    CPLXMLNode *root = CPLParseXMLString(text);
    if (!root)
        return FAIL_GDAL(error, PCCTP_BAD_INPUT, "it is not whole XML");
    CPLStripXMLNamespace(root, NULL, true);
    Status status = parse_product(root, scene, arena, error);
    CPLDestroyXMLNode(root);
    scene->stamp = (uint32_t)hash_bytes(0, xml, size);
    return status;
}

static Status read_metadata(const char *folder, Scene *scene, Arena *arena, Error *error) {
    Text xml = {0};
    const char *path = arena_format(arena, "%s/" METADATA, folder);
    Status status =
        path ? tree_read(path, MOST_METADATA_BYTES, &xml, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK) {
        status = safe_parse(text_string(&xml), xml.length, scene, arena, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&xml);
    return status;
}

/* The first of the files whose name ends so, before its extension. */
static const char *find_image(const Tree *files, const char *ending) {
    for (int i = 0; i < files->count; i++) {
        const char *path = files->items[i].path, *found = strstr(CPLGetFilename(path), ending);
        if (found && found + strlen(ending) == strrchr(path, '.') &&
            path_has_extension(path, "jp2|tif|tiff"))
            return path;
    }
    return NULL;
}

static Status find_bands(const char *folder, Scene *scene, Arena *arena, Error *error) {
    Tree files = {0};
    Status status = tree_list(folder, NULL, arena, &files, error);
    const char *classes = find_image(&files, "SCL_20m");
    scene->bands[BAND_GREEN] = (BandFile){find_image(&files, "B03_10m"), 1};
    scene->bands[BAND_NIR] = (BandFile){find_image(&files, "B08_10m"), 1};
    scene->bands[BAND_SCL] = (BandFile){classes ? classes : find_image(&files, "SCL_60m"), 1};
    free(files.items);
    return status;
}

/* The image's own edge is surer than the metadata's, which stays if the image does not open. */
static void locate_by_image(Scene *scene, Point edge[EDGE_POINTS]) {
    GDALDatasetH raster = NULL;
    const char *path = scene->bands[BAND_GREEN].path;
    if (path && gdal_open(path, GDAL_OF_RASTER, &raster, NULL) == PCCTP_OK &&
        raster_edge(raster, EPSG_LON_LAT, edge, NULL) == PCCTP_OK)
        scene->footprint = footprint_of(edge, EDGE_POINTS);
    gdal_close(raster);
}

Status safe_add(const char *folder, SceneList *list, Error *error) {
    Arena arena = {0};
    Point edge[EDGE_POINTS];
    Error problem;
    const char *name = CPLGetFilename(folder);
    Scene scene = {.name = path_has_extension(name, "SAFE|zip") ? name : folder};
    Status status = find_bands(folder, &scene, &arena, &problem);
    if (holds(folder, LEVEL_1_METADATA))
        scene_reject(&scene, SCENE_UNSUITED, LEVEL_1_PROBLEM);
    else if (status == PCCTP_OK)
        status = read_metadata(folder, &scene, &arena, &problem);
    if (status != PCCTP_OK)
        scene_reject(&scene, SCENE_UNREADABLE, problem.message);
    scene_learn_from_name(&scene, name);
    scene_check(&scene);
    locate_by_image(&scene, edge);
    status =
        status == PCCTP_NO_MEMORY ? FAIL_NO_MEMORY(error) : scene_list_add(list, &scene, error);
    arena_free(&arena);
    return status;
}
