#include "sites/layer.h"

#include <string.h>

#include <ogr_api.h>

#include "geo/crs.h"
#include "sites/table.h"

typedef struct {
    OGRLayerH layer;
    Transform *transform; /* NULL for degrees of WGS 84 */
    SiteTable table;      /* a point layer uses only its rows */
    Text text;
    Arena arena; /* of the cells */
    const char **cells;
} LayerReader;

typedef Status FeatureReader(LayerReader *reader, OGRFeatureH feature, Error *error);

static Status read_features(LayerReader *reader, FeatureReader *read, Error *error) {
    Status status = PCCTP_OK;
    CPLErrorReset();
    OGR_L_ResetReading(reader->layer);
    OGRFeatureH feature;
    for (int number = 1; status == PCCTP_OK && (feature = OGR_L_GetNextFeature(reader->layer));
         number++) {
        status = number > SITES_MOST_ROWS
                     ? FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d features",
                            SITES_MOST_ROWS)
                     : read(reader, feature, error);
        if (status != PCCTP_OK)
            error_prefix(error, "feature %d", number);
        OGR_F_Destroy(feature);
    }
    if (status == PCCTP_OK && gdal_failed())
        return FAIL_GDAL(error, PCCTP_BAD_INPUT, "cannot be read to its end");
    return status;
}

static OGRFieldDefnH field_at(OGRLayerH layer, int field) {
    return OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field);
}

static int field_count(OGRLayerH layer) {
    return OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
}

/* Fills `cells` with a feature's fields or, without a feature, with their names. */
static Status read_cells(LayerReader *reader, OGRFeatureH feature, Error *error) {
    int count = field_count(reader->layer);
    arena_free(&reader->arena);
    reader->cells = ARENA_NEW(&reader->arena, const char *, count + 1);
    if (!reader->cells)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++) {
        const char *bytes = feature ? OGR_F_GetFieldAsString(feature, i)
                                    : OGR_Fld_GetNameRef(field_at(reader->layer, i));
        text_clear(&reader->text);
        /* A field that we do not need must not stop the reading. */
        if (site_list_decode(reader->table.rows.list, bytes, strlen(bytes), &reader->text, NULL) !=
            PCCTP_OK) {
            TRY(text_status(&reader->text, error));
            text_clear(&reader->text);
            for (; *bytes; bytes++)
                text_add_bytes(&reader->text, (unsigned char)*bytes < 0x80 ? bytes : "?", 1);
        }
        char *cell =
            arena_copy(&reader->arena, text_string(&reader->text), reader->text.length + 1);
        if (!cell)
            return FAIL_NO_MEMORY(error);
        reader->cells[i] = string_trim(cell);
    }
    return PCCTP_OK;
}

static Status add_point(LayerReader *reader, OGRGeometryH geometry, Error *error) {
    if (OGR_G_IsEmpty(geometry))
        return FAIL(error, PCCTP_BAD_INPUT, "the point is empty");
    Point point = {OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)};
    if (reader->transform)
        TRY(transform_points(reader->transform, &point, 1, error));
    return site_rows_add(&reader->table.rows, reader->cells, field_count(reader->layer), point,
                         error);
}

/* Lines and polygons are passed over: a KML file often holds a track beside its places. */
static Status read_points(LayerReader *reader, OGRFeatureH feature, Error *error) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry)
        return FAIL(error, PCCTP_BAD_INPUT, "it has no position");
    TRY(read_cells(reader, feature, error));
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint)
        return add_point(reader, geometry, error);
    for (int i = 0; type == wkbMultiPoint && i < OGR_G_GetGeometryCount(geometry); i++)
        TRY(add_point(reader, OGR_G_GetGeometryRef(geometry, i), error));
    return PCCTP_OK;
}

static Status begin_points(LayerReader *reader, Error *error) {
    SiteRows *rows = &reader->table.rows;
    int count = field_count(reader->layer);
    TRY(read_cells(reader, NULL, error));
    CellType *types = ARENA_NEW(&reader->arena, CellType, count + 1);
    if (!types)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++)
        types[i] =
            OGR_Fld_GetType(field_at(reader->layer, i)) == OFTString ? CELL_TEXT : CELL_OTHER;
    TRY(site_rows_begin(rows, reader->cells, types, count, "positions from the points", error));
    OGRSpatialReferenceH system = OGR_L_GetSpatialRef(reader->layer);
    if (system)
        return transform_open_to(system, EPSG_LON_LAT, &reader->transform, error);
    int epsg = rows->options->epsg;
    return epsg ? transform_open_epsg(epsg, EPSG_LON_LAT, &reader->transform, error) : PCCTP_OK;
}

static Status read_point_layer(LayerReader *reader, Error *error) {
    Status status = begin_points(reader, error);
    if (status == PCCTP_OK)
        status = read_features(reader, read_points, error);
    transform_close(reader->transform);
    reader->transform = NULL;
    return status;
}

/* Without a feature, the row of field names: GDAL may have taken the header for those. */
static Status read_row(LayerReader *reader, OGRFeatureH feature, Error *error) {
    TRY(read_cells(reader, feature, error));
    return site_table_add_row(&reader->table, reader->cells, field_count(reader->layer), error);
}

static bool names_coordinates(const SiteOptions *options) {
    return *options->lon_column || *options->lat_column;
}

static Status read_layer(LayerReader *reader, Error *error) {
    OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(reader->layer));
    bool has_points = type == wkbPoint || type == wkbMultiPoint || type == wkbUnknown;
    if (has_points && !names_coordinates(reader->table.rows.options))
        return read_point_layer(reader, error);
    if (!has_points && type != wkbNone)
        return PCCTP_OK;
    reader->table.has_header = false;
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
    SiteRows *rows = &reader->table.rows;
    /* GDAL shows each folder of a KML file as a layer. */
    bool has_folders = strstr(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "KML");
    OGRLayerH meant = has_folders ? NULL : find_meant_layer(dataset), source = NULL;
    for (int i = 0; i < (meant ? 1 : GDALDatasetGetLayerCount(dataset)); i++) {
        int before = rows->total;
        reader->layer = meant ? meant : GDALDatasetGetLayer(dataset, i);
        TRY(read_layer(reader, error));
        if (rows->total == before)
            continue;
        if (source && !has_folders)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "the layers \"%.60s\" and \"%.60s\" both hold points; name one \"sites\"",
                        OGR_L_GetName(source), OGR_L_GetName(reader->layer));
        source = reader->layer;
    }
    if (!source && names_coordinates(rows->options))
        return site_table_refuse_headless(rows->options, error);
    if (!source)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "there are no points, and no table with longitude and latitude columns");
    TRY(site_rows_flush(rows, error));
    return site_list_finish(rows->list, rows->options, error);
}

Status sites_from_dataset(GDALDatasetH dataset, const SiteOptions *options, SiteList *list,
                          Error *error) {
    LayerReader reader = {.table.rows = {.options = options, .list = list}};
    Status status = read_layers(&reader, dataset, error);
    site_table_free(&reader.table);
    text_free(&reader.text);
    arena_free(&reader.arena);
    return status;
}
