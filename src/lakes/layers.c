#include "lakes/layers.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include <cpl_string.h>

#include "base/encoding.h"
#include "base/hash.h"

#define VECTOR_EXTENSIONS "shp|gpkg|gdb|geojson|fgb|kml|gml|sqlite|tab"

enum { MOST_RECODED_BYTES = 1 << 30 };

/* Room is left in an id for the "~2" that tells repeats apart. */
enum { ID_SUFFIX_SIZE = 9 };

static const char *const id_fields[] = {"lake_id", "feature_id", "Hylak_id", "osm_id", "id", NULL};
/* In any case. A lake takes the first that it has filled in. */
static const char *const name_fields[] = {"name", /* OpenStreetMap */
                                          "name_en",
                                          "namelk1en", /* CanVec */
                                          "Lake_name", /* HydroLAKES */
                                          "LAKNAMEEN", /* older CanVec */
                                          "GNIS_Name",
                                          "gnisidlabel", /* NHD, 3DHP */
                                          "LAKENAME_1",
                                          "lakeName1", /* NHN */
                                          "OFFICIAL_NAME_LABEL",
                                          "OFFICIAL_N", /* Ontario Hydro Network */
                                          "GNIS_NAME_1",
                                          "GNSNM1",   /* British Columbia's Freshwater Atlas */
                                          "nameText", /* WISE */
                                          "name_fr",
                                          "namelk1fr",
                                          "LAKNAMEFR",
                                          "name:en",
                                          "lakename",
                                          "waterbody_name",
                                          "wb_name",
                                          "nom",
                                          "nombre",
                                          "navn",
                                          "namn",
                                          "nimi",
                                          NULL};

static bool is_geodatabase(const char *folder) {
    return path_has_extension(folder, "gdb");
}

static Status add_dataset(Tree *datasets, TreeFile file, Error *error) {
    for (int i = 0; i < datasets->count; i++)
        if (strcmp(datasets->items[i].path, file.path) == 0)
            return PCCTP_OK;
    return ARRAY_PUSH(datasets, file) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status lake_datasets_find(const char *path, Arena *arena, Tree *datasets, Error *error) {
    Tree files = {0};
    Status status = tree_list(path, is_geodatabase, arena, &files, error);
    bool named_itself = files.count == 1 && strlen(files.items[0].path) <= strlen(path);
    int found = 0;
    /* A zip's files join the end of the list. */
    for (int i = 0; status == PCCTP_OK && i < files.count; i++) {
        TreeFile file = files.items[i];
        if (path_has_extension(file.path, "zip")) {
            status = tree_list_zip(file.path, is_geodatabase, arena, &files, error);
        } else if ((named_itself && i == 0) || path_has_extension(file.path, VECTOR_EXTENSIONS)) {
            status = add_dataset(datasets, file, error);
            found++;
        }
    }
    free(files.items);
    if (status == PCCTP_OK && found == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s holds no vector file (" VECTOR_EXTENSIONS ")",
                    path);
    return status;
}

/* GDAL does not read UTF-16, and after a byte-order mark cannot find a feature by its number. */
static bool is_marked_json(const char *path) {
    unsigned char start[2] = {'{', ' '};
    VSILFILE *file = path_has_extension(path, "json|geojson") ? VSIFOpenL(path, "rb") : NULL;
    if (file) {
        VSIFReadL(start, 1, sizeof start, file);
        VSIFCloseL(file);
    }
    return start[0] >= 0xef || start[0] == 0 || start[1] == 0;
}

Status lake_dataset_open(const char *path, GDALDatasetH *dataset, Error *error) {
    *dataset = NULL;
    if (!is_marked_json(path))
        return gdal_open(path, GDAL_OF_VECTOR, dataset, error);
    Text raw = {0}, text = {0};
    char copy[1024];
    snprintf(copy, sizeof copy, "/vsimem/pcctp/%s", CPLGetFilename(path));
    Status status = tree_read(path, MOST_RECODED_BYTES, &raw, error);
    if (status == PCCTP_OK)
        status = encoding_to_utf8(text_string(&raw), raw.length, &text, error);
    VSILFILE *file = status == PCCTP_OK ? VSIFOpenL(copy, "wb") : NULL;
    if (file) {
        VSIFWriteL(text_string(&text), 1, text.length, file);
        VSIFCloseL(file);
        *dataset = GDALOpenEx(copy, GDAL_OF_VECTOR, NULL, NULL, NULL);
        VSIUnlink(copy); /* its bytes last while it is open */
    }
    text_free(&raw);
    text_free(&text);
    if (!*dataset)
        return status == PCCTP_OVER_LIMIT
                   ? status
                   : FAIL_GDAL(error, PCCTP_BAD_INPUT, "%s is not GeoJSON", path);
    GDALSetDescription(*dataset, path);
    return PCCTP_OK;
}

static bool may_hold_polygons(OGRLayerH layer) {
    OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
    return type == wkbUnknown || type == wkbGeometryCollection || OGR_GT_IsSurface(type) ||
           OGR_GT_IsSubClassOf(type, wkbMultiSurface);
}

static bool is_named(OGRLayerH layer, const char *pattern) {
    return fnmatch(pattern, OGR_L_GetName(layer), FNM_CASEFOLD) == 0;
}

bool lake_layer_is_waterbody(OGRLayerH layer) {
    return may_hold_polygons(layer) && is_named(layer, "waterbody*");
}

bool lake_layer_is_wanted(OGRLayerH layer, const LakeOptions *options, bool only_waterbodies) {
    if (options->layers.count == 0)
        return only_waterbodies ? lake_layer_is_waterbody(layer) : may_hold_polygons(layer);
    for (int i = 0; i < options->layers.count; i++)
        if (is_named(layer, options->layers.items[i]))
            return may_hold_polygons(layer);
    return false;
}

static bool looks_like_degrees(OGRLayerH layer) {
    OGREnvelope extent;
    return OGR_L_GetExtent(layer, &extent, true) != OGRERR_NONE ||
           (extent.MinX >= -180 && extent.MaxX <= 180 && extent.MinY >= -90 && extent.MaxY <= 90);
}

/* NULL for none. A GeoPackage without one declares an "Undefined geographic SRS". */
static OGRSpatialReferenceH declared_crs(OGRLayerH layer) {
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    const char *name = crs ? OSRGetName(crs) : NULL;
    return !crs || OSRIsLocal(crs) || (name && strncmp(name, "Undefined", 9) == 0) ? NULL : crs;
}

static Status find_crs(LakeLayer *layer, const char *fallback, Error *error) {
    OGRSpatialReferenceH declared = declared_crs(layer->handle);
    /* GeoJSON is taken to be in degrees, whatever it holds. */
    if (declared && *fallback && OSRIsGeographic(declared) && !looks_like_degrees(layer->handle))
        declared = NULL;
    if (declared) {
        layer->crs = OSRClone(declared);
    } else if (*fallback) {
        layer->crs = OSRNewSpatialReference(NULL);
        if (strstr(fallback, "://") || OSRSetFromUserInput(layer->crs, fallback) != OGRERR_NONE)
            return FAIL(error, PCCTP_BAD_INPUT, "lakes.crs: '%s' is not a coordinate system",
                        fallback);
    } else if (looks_like_degrees(layer->handle)) {
        layer->crs = crs_from_epsg(EPSG_LON_LAT);
    }
    if (!layer->crs)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "it has no coordinate system (no .prj?) and is not in degrees; set lakes.crs");
    OSRSetAxisMappingStrategy(layer->crs, OAMS_TRADITIONAL_GIS_ORDER);
    layer->in_degrees = OSRIsGeographic(layer->crs) &&
                        fabs(OSRGetAngularUnits(layer->crs, NULL) - M_PI / 180) < 1e-9;
    return PCCTP_OK;
}

static int first_field(OGRLayerH layer, const char *const *names) {
    int index = -1;
    for (; *names && index < 0; names++)
        index = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), *names);
    return index;
}

Status lake_layer_open(OGRLayerH handle, const LakeOptions *options, LakeLayer *layer,
                       Error *error) {
    const char *const chosen[] = {options->id_field, NULL};
    *layer = (LakeLayer){.handle = handle,
                         .id_field = first_field(handle, **chosen ? chosen : id_fields)};
    if (**chosen && layer->id_field < 0)
        return FAIL(error, PCCTP_BAD_INPUT, "it has no field '%s' (lakes.id_field)", *chosen);
    layer->name_field = *options->name_field
                            ? OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(handle), options->name_field)
                            : -1;
    if (*options->name_field && layer->name_field < 0)
        return FAIL(error, PCCTP_BAD_INPUT, "it has no field '%s' (lakes.name_field)",
                    options->name_field);
    TRY(find_crs(layer, options->crs, error));
    return transform_open_to(layer->crs, EPSG_LON_LAT, &layer->to_lon_lat, error);
}

void lake_layer_close(LakeLayer *layer) {
    if (!layer)
        return;
    OSRRelease(layer->crs);
    transform_close(layer->to_lon_lat);
    *layer = (LakeLayer){0};
}

/* GDAL passes on the bytes of a shapefile without a code page, or takes them for Latin-1, which
 * turns CP1252's quotes and ligatures into control characters. Either way, start from the bytes. */
static void decode(const char *value, Text *out) {
    char *bytes = NULL;
    for (const char *lead = strchr(value, '\xc2'); lead && !bytes; lead = strchr(lead + 1, '\xc2'))
        if (((unsigned char)lead[1] & 0xe0) == 0x80)
            bytes = CPLRecode(value, CPL_ENC_UTF8, CPL_ENC_ISO8859_1);
    if (bytes)
        value = bytes;
    if (utf8_is_valid(value, strlen(value)))
        text_add(out, value);
    else if (encoding_to_utf8(value, strlen(value), out, NULL) != PCCTP_OK)
        text_clear(out);
    CPLFree(bytes);
}

static void copy_as_line(const char *value, char *out, size_t size) {
    Text text = {0};
    decode(value, &text);
    const char *rest = text.data ? string_trim(text.data) : "";
    size_t length = strnlen(rest, size - 1);
    while (length > 0 && ((unsigned char)rest[length] & 0xc0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        out[i] = (unsigned char)rest[i] < ' ' ? ' ' : rest[i];
    out[length] = '\0';
    text_free(&text);
}

static const char *field_text(OGRFeatureH feature, int field) {
    return field >= 0 ? OGR_F_GetFieldAsString(feature, field) : "";
}

void lake_feature_id(const LakeLayer *layer, OGRFeatureH feature, char id[LAKE_ID_SIZE]) {
    enum { NUMBER_SIZE = 16 };
    copy_as_line(field_text(feature, layer->id_field), id, LAKE_ID_SIZE - ID_SUFFIX_SIZE);
    if (*id)
        return;
    copy_as_line(OGR_L_GetName(layer->handle), id, LAKE_ID_SIZE - ID_SUFFIX_SIZE - NUMBER_SIZE);
    snprintf(id + strlen(id), NUMBER_SIZE, "-%lld", (long long)OGR_F_GetFID(feature));
}

void lake_feature_name(const LakeLayer *layer, OGRFeatureH feature, char name[LAKE_NAME_SIZE]) {
    copy_as_line(field_text(feature, layer->name_field), name, LAKE_NAME_SIZE);
    for (const char *const *field = name_fields; layer->name_field < 0 && *field && !*name; field++)
        copy_as_line(field_text(feature, OGR_F_GetFieldIndex(feature, *field)), name,
                     LAKE_NAME_SIZE);
}

uint64_t lake_feature_stamp(OGRFeatureH feature) {
    OGRGeometryH geometry = feature ? OGR_F_GetGeometryRef(feature) : NULL;
    if (!geometry)
        return 0;
    OGREnvelope box;
    OGR_G_GetEnvelope(geometry, &box);
    return hash_bytes((uint64_t)OGR_G_WkbSize(geometry), &box, sizeof box);
}

OGRFeatureH lake_feature_find(const LakeLayer *layer, int64_t number, uint64_t stamp) {
    OGRFeatureH feature = OGR_L_GetFeature(layer->handle, number);
    if (lake_feature_stamp(feature) == stamp)
        return feature;
    /* In GeoJSON the numbers are the author's own, and can repeat. */
    OGR_L_ResetReading(layer->handle);
    do {
        OGR_F_Destroy(feature);
        feature = OGR_L_GetNextFeature(layer->handle);
    } while (feature && lake_feature_stamp(feature) != stamp);
    return feature;
}
