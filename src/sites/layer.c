#include "sites/layer.h"

#include <string.h>

#include <ogr_api.h>

#include "geo/crs.h"
#include "sites/reading.h"

/* Far more than a list of sites holds, so that the wrong file is refused at once. */
enum { MOST_FEATURES = 20000 };

typedef struct {
    SiteList *list;
    OGRLayerH layer;
    Transform *transform; /* NULL if the layer names no coordinate system */
    int name_field;       /* or -1 */
    Text name;
    SiteTable table;
} LayerReader;

typedef Status FeatureReader(LayerReader *reader, OGRFeatureH feature, Error *error);

static Status read_features(LayerReader *reader, FeatureReader *read, Error *error) {
    Status status = PCCTP_OK;
    CPLErrorReset();
    OGR_L_ResetReading(reader->layer);
    OGRFeatureH feature;
    for (int number = 1; status == PCCTP_OK && (feature = OGR_L_GetNextFeature(reader->layer));
         number++) {
        status = number > MOST_FEATURES ? FAIL(error, PCCTP_OVER_LIMIT,
                                               "more than the limit of %d features", MOST_FEATURES)
                                        : read(reader, feature, error);
        if (status != PCCTP_OK)
            error_prefix(error, "feature %d", number);
        OGR_F_Destroy(feature);
    }
    if (status == PCCTP_OK && gdal_failed())
        return FAIL_GDAL(error, PCCTP_BAD_INPUT, "cannot be read to its end");
    return status;
}

static const char *field_name(OGRLayerH layer, int field) {
    return OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field));
}

static int field_count(OGRLayerH layer) {
    return OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
}

/* The best heading for a name, or else the first field of text. */
static int find_name_field(OGRLayerH layer) {
    int best = -1, best_score = 0;
    for (int field = 0; field < field_count(layer); field++) {
        Heading heading = heading_read(field_name(layer, field));
        OGRFieldDefnH definition = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field);
        int score = (heading.kind == COLUMN_NAME ? heading.rank : 0) +
                    (OGR_Fld_GetType(definition) == OFTString ? 3 : 0);
        if (score > best_score) {
            best = field;
            best_score = score;
        }
    }
    return best;
}

static Status add_point(LayerReader *reader, OGRGeometryH geometry, Error *error) {
    if (OGR_G_IsEmpty(geometry))
        return FAIL(error, PCCTP_BAD_INPUT, "the point is empty");
    Point point = {OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)};
    if (reader->transform)
        TRY(transform_points(reader->transform, &point, 1, error));
    return site_list_add(reader->list, text_string(&reader->name), point.x, point.y, error);
}

/* Lines and polygons are passed over: a KML file often holds a track beside its places. */
static Status read_points(LayerReader *reader, OGRFeatureH feature, Error *error) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry)
        return FAIL(error, PCCTP_BAD_INPUT, "it has no position");
    const char *name =
        reader->name_field < 0 ? "" : OGR_F_GetFieldAsString(feature, reader->name_field);
    text_clear(&reader->name);
    TRY(site_list_decode(reader->list, name, strlen(name), &reader->name, error));
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint)
        return add_point(reader, geometry, error);
    for (int i = 0; type == wkbMultiPoint && i < OGR_G_GetGeometryCount(geometry); i++)
        TRY(add_point(reader, OGR_G_GetGeometryRef(geometry, i), error));
    return PCCTP_OK;
}

static Status read_point_layer(LayerReader *reader, Error *error) {
    OGRSpatialReferenceH system = OGR_L_GetSpatialRef(reader->layer);
    OGRSpatialReferenceH lon_lat = crs_from_epsg(EPSG_LON_LAT);
    Status status = system ? transform_open(system, lon_lat, &reader->transform, error) : PCCTP_OK;
    reader->name_field = find_name_field(reader->layer);
    if (status == PCCTP_OK)
        status = read_features(reader, read_points, error);
    OSRRelease(lon_lat);
    transform_close(reader->transform);
    reader->transform = NULL;
    return status;
}

/* Without a feature, the row of field names: GDAL may have taken the header for those. */
static Status read_row(LayerReader *reader, OGRFeatureH feature, Error *error) {
    int count = field_count(reader->layer);
    Arena arena = {0};
    const char **cells = ARENA_NEW(&arena, const char *, count + 1);
    bool copied = cells;
    for (int i = 0; copied && i < count; i++) {
        char *cell = arena_format(&arena, "%s",
                                  feature ? OGR_F_GetFieldAsString(feature, i)
                                          : field_name(reader->layer, i));
        copied = cell;
        cells[i] = cell ? string_trim(cell) : NULL;
    }
    Status status =
        copied ? site_table_add_row(&reader->table, cells, count, error) : FAIL_NO_MEMORY(error);
    arena_free(&arena);
    return status;
}

static Status read_layer(LayerReader *reader, Error *error) {
    OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(reader->layer));
    if (type == wkbPoint || type == wkbMultiPoint || type == wkbUnknown)
        return read_point_layer(reader, error);
    if (type != wkbNone)
        return PCCTP_OK;
    reader->table = (SiteTable){.list = reader->list};
    TRY(read_row(reader, NULL, error));
    return read_features(reader, read_row, error);
}

/* The layer that the format or its author meant for sites, or NULL. */
static OGRLayerH find_meant_layer(GDALDatasetH dataset) {
    OGRLayerH layer = GDALDatasetGetLayerByName(dataset, "sites");
    if (!layer)
        layer = GDALDatasetGetLayerByName(dataset, "waypoints");
    return layer && OGR_L_GetFeatureCount(layer, true) > 0 ? layer : NULL;
}

static Status read_layers(LayerReader *reader, GDALDatasetH dataset, Error *error) {
    /* GDAL shows each folder of a KML file as a layer. */
    bool has_folders = strstr(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "KML");
    OGRLayerH meant = has_folders ? NULL : find_meant_layer(dataset), source = NULL;
    for (int i = 0; i < (meant ? 1 : GDALDatasetGetLayerCount(dataset)); i++) {
        int before = reader->list->sites.count;
        reader->layer = meant ? meant : GDALDatasetGetLayer(dataset, i);
        TRY(read_layer(reader, error));
        if (reader->list->sites.count == before)
            continue;
        if (source && !has_folders)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "the layers \"%.60s\" and \"%.60s\" both hold points; name one \"sites\"",
                        OGR_L_GetName(source), OGR_L_GetName(reader->layer));
        source = reader->layer;
    }
    if (!source)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "there are no points, and no table with longitude and latitude columns");
    return site_list_finish(reader->list, error);
}

Status sites_from_dataset(GDALDatasetH dataset, SiteList *list, Error *error) {
    LayerReader reader = {.list = list};
    Status status = read_layers(&reader, dataset, error);
    text_free(&reader.name);
    return status;
}
