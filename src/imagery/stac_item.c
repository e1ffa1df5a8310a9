#include "imagery/stac_item.h"

#include <string.h>

#include "base/encoding.h"
#include "base/hash.h"
#include "base/non_finite.h"
#include "geo/gdal.h"
#include "imagery/network.h"

typedef ARRAY(Point) Points;

/* Copernicus, Earth Search v1, then Planetary Computer and Earth Search v0. */
static const char *const asset_keys[BANDS][4] = {{"B03_10m", "green", "B03", NULL},
                                                 {"B08_10m", "nir", "B08", NULL},
                                                 {"SCL_20m", "scl", "SCL", NULL}};
static const char *const baseline_keys[] = {
    "s2:processing_baseline", "sentinel:processing_baseline", "processing:version", NULL};
static const char *const product_keys[] = {"s2:product_uri", "sentinel:product_id", NULL};
static const char *const time_keys[] = {"datetime", "start_datetime", NULL};
static const char *const offset_flag_keys[] = {"earthsearch:boa_offset_applied",
                                               "sentinel:boa_offset_applied", NULL};

static json_t *first_of(const json_t *object, const char *const *keys) {
    for (; *keys; keys++) {
        json_t *value = json_object_get(object, *keys);
        if (value && !json_is_null(value))
            return value;
    }
    return NULL;
}

static const char *text_of(const json_t *value) {
    return json_is_string(value) ? json_string_value(value) : "";
}

static const char *text_at(const json_t *object, const char *key) {
    return text_of(json_object_get(object, key));
}

Status stac_load(const char *bytes, size_t size, json_t **document, Error *error) {
    Text text = {0}, json = {0};
    json_error_t fault;
    Status status = encoding_to_utf8(bytes, size, &text, error);
    non_finite_wrap(text_string(&text), text.length, &json); /* as in "nodata": NaN */
    text_free(&text);
    if (status == PCCTP_OK)
        status = text_status(&json, error);
    *document = status == PCCTP_OK ? json_loadb(text_string(&json), json.length, 0, &fault) : NULL;
    text_free(&json);
    if (status == PCCTP_OK && !*document)
        return FAIL(error, PCCTP_BAD_INPUT, "not whole JSON at line %d: %s", fault.line,
                    fault.text);
    return status;
}

static bool is_item(const json_t *value) {
    return json_is_object(json_object_get(value, "assets")) &&
           json_is_object(json_object_get(value, "properties"));
}

/* NULL for a lone item. */
static const json_t *items_of(const json_t *document) {
    return json_is_array(document) ? document : json_object_get(document, "features");
}

bool stac_has_items(const json_t *document) {
    const json_t *items = items_of(document);
    for (size_t i = 0; i < json_array_size(items); i++)
        if (is_item(json_array_get(items, i)))
            return true;
    return is_item(document);
}

/* Takes every position in nested arrays of them. False if one is not in degrees. */
static bool collect_positions(const json_t *coordinates, Points *points) {
    if (json_is_number(json_array_get(coordinates, 0))) {
        Point point = {json_number_value(json_array_get(coordinates, 0)),
                       json_number_value(json_array_get(coordinates, 1))};
        return is_lon_lat(point) && ARRAY_PUSH(points, point);
    }
    for (size_t i = 0; i < json_array_size(coordinates); i++)
        if (!collect_positions(json_array_get(coordinates, i), points))
            return false;
    return true;
}

static bool collect_box(const json_t *box, Points *points) {
    size_t upper = json_array_size(box) / 2; /* it may hold heights */
    for (size_t corner = 0; upper >= 2 && corner < 4; corner++) {
        Point point = {json_number_value(json_array_get(box, corner / 2 * upper)),
                       json_number_value(json_array_get(box, corner % 2 * upper + 1))};
        if (!is_lon_lat(point) || !ARRAY_PUSH(points, point))
            return false;
    }
    return true;
}

static void read_footprint(const json_t *item, Points *points, Scene *scene) {
    const json_t *coordinates = json_object_get(json_object_get(item, "geometry"), "coordinates");
    if (coordinates ? collect_positions(coordinates, points)
                    : collect_box(json_object_get(item, "bbox"), points))
        scene->footprint = footprint_of(points->items, points->count);
    else
        scene_reject(scene, SCENE_UNSUITED, "its footprint is not in degrees");
}

/* Earth Search takes the offset off in its first collection, while raster:bands goes on stating
 * it. Its flag can be trusted when true, but is sometimes false or missing where it should be. */
static void claim_offset(const json_t *item, Scene *scene, Arena *arena) {
    const json_t *flag = first_of(json_object_get(item, "properties"), offset_flag_keys);
    const json_t *assets = json_object_get(item, "assets");
    bool may_be_removed =
        flag ||
        strstr(text_at(first_of(assets, asset_keys[BAND_GREEN]), "href"), "sentinel-cogs") ||
        (json_object_get(assets, "green") && !strstr(text_at(item, "collection"), "-c1-"));
    scene_claim_offset_by_baseline(scene, arena);
    if (json_is_true(flag)) {
        scene->offset = OFFSET_ABSENT;
        scene->offset_evidence = "boa_offset_applied is true";
    } else if (may_be_removed && scene->offset == OFFSET_PRESENT && scene->offset_evidence) {
        scene->offset = OFFSET_IN_DOUBT;
        scene->offset_evidence = arena_format(arena, "%s, and boa_offset_applied is %s",
                                              scene->offset_evidence, flag ? "false" : "missing");
    }
}

static bool find_bands(const json_t *item, const char *location, Scene *scene, Arena *arena) {
    bool kept = true;
    for (int band = 0; kept && band < BANDS; band++) {
        const char *link =
            text_at(first_of(json_object_get(item, "assets"), asset_keys[band]), "href");
        if (!*link)
            continue;
        Text path = {0};
        link_resolve(location, link, &path);
        scene->bands[band] = (BandFile){arena_format(arena, "%s", text_string(&path)), 1};
        kept = scene->bands[band].path && !path.out_of_memory;
        text_free(&path);
        /* These would reach the network behind the back of imagery.offline. */
        if (gdal_path_is_virtual(link) ||
            (strstr(link, "://") && !path_is_url(link) && strncmp(link, "file://", 7) != 0))
            scene_reject(scene, SCENE_UNSUITED, "a link is not a file, nor http, https or s3");
    }
    return kept;
}

static Status add_item(const json_t *item, const char *location, SceneList *list, Error *error) {
    const json_t *properties = json_object_get(item, "properties");
    const char *id = text_at(item, "id"), *product = text_of(first_of(properties, product_keys));
    Scene scene = {.name = *id ? id : location,
                   .satellite = satellite_parse(text_at(properties, "platform")),
                   .baseline = baseline_parse(text_of(first_of(properties, baseline_keys))),
                   .zero_is_no_data = true,
                   .stamp = (uint32_t)hash_text(hash_text(0, id), product)};
    moment_find(text_of(first_of(properties, time_keys)), &scene.moment);
    scene_learn_from_name(&scene, product);
    scene_learn_from_name(&scene, id);
    scene.product = product_named_in(*product ? product : id, false);
    if (scene.product == PRODUCTS)
        scene.product = PRODUCT_SENTINEL_2;
    if (known_products[scene.product].sensor != &sentinel_2) {
        scene_reject(&scene, SCENE_OTHER_BANDS, "only Sentinel-2 is read through STAC");
        return scene_list_add(list, &scene, error);
    }

    Arena arena = {0};
    Points points = {0};
    read_footprint(item, &points, &scene);
    claim_offset(item, &scene, &arena);
    bool kept = find_bands(item, location, &scene, &arena) && scene.offset_evidence;
    scene_check(&scene);
    Status status = kept ? scene_list_add(list, &scene, error) : FAIL_NO_MEMORY(error);
    free(points.items);
    arena_free(&arena);
    return status;
}

Status stac_add_items(const json_t *document, const char *location, SceneList *list, Error *error) {
    if (is_item(document))
        return add_item(document, location, list, error);
    const json_t *items = items_of(document);
    for (size_t i = 0; i < json_array_size(items); i++) {
        if (!is_item(json_array_get(items, i)))
            return FAIL(error, PCCTP_BAD_INPUT, "item %zu has no assets or no properties", i + 1);
        TRY(add_item(json_array_get(items, i), location, list, error));
    }
    return PCCTP_OK;
}
