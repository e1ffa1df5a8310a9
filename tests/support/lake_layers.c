#include "support/lake_layers.h"

#include <string.h>

#include <ogr_api.h>

#include "base/file.h"
#include "geo/crs.h"
#include "geo/gdal.h"
#include "lakes/window.h"
#include "support/testing.h"

static Arena kept; /* until the program ends */

static void add_field(OGRLayerH layer, const char *name, OGRFieldType type) {
    OGRFieldDefnH field = OGR_Fld_Create(name, type);
    require(OGR_L_CreateField(layer, field, true) == OGRERR_NONE);
    OGR_Fld_Destroy(field);
}

static void add_feature(OGRLayerH layer, const TestFeature *source) {
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    OGR_F_SetFieldString(feature, 0, source->id ? source->id : "");
    if (source->name)
        OGR_F_SetFieldString(feature, 1, source->name);
    OGR_F_SetFieldInteger(feature, 2, source->definit);
    char *wkt = (char *)source->wkt;
    OGRGeometryH geometry = NULL;
    require(!wkt || OGR_G_CreateFromWkt(&wkt, NULL, &geometry) == OGRERR_NONE);
    OGR_F_SetGeometryDirectly(feature, geometry);
    require(OGR_L_CreateFeature(layer, feature) == OGRERR_NONE);
    OGR_F_Destroy(feature);
}

const char *write_layer(const char *path, const char *driver, const char *layer, const char *crs,
                        const TestFeature *features, int count) {
    gdal_start();
    GDALDatasetH dataset =
        file_exists(path)
            ? GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL)
            : GDALCreate(GDALGetDriverByName(driver), path, 0, 0, 0, GDT_Unknown, NULL);
    require(dataset);
    OGRSpatialReferenceH system = crs ? OSRNewSpatialReference(NULL) : NULL;
    if (system) {
        require(OSRSetFromUserInput(system, crs) == OGRERR_NONE);
        OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    }
    bool lines = strncmp(features->wkt, "LINE", 4) == 0, shapefile = strstr(driver, "Shape");
    OGRwkbGeometryType type = strcmp(driver, "GPKG") == 0 ? wkbUnknown
                              : lines                     ? wkbLineString
                                                          : wkbPolygon;
    char *raw_bytes[] = {"ENCODING=", NULL};
    OGRLayerH handle =
        GDALDatasetCreateLayer(dataset, layer, system, type, shapefile ? raw_bytes : NULL);
    require(handle);
    add_field(handle, "feature_id", OFTString);
    add_field(handle, "name_en", OFTString);
    add_field(handle, strstr(driver, "GDB") ? "water_definition" : "definit", OFTInteger);
    for (int i = 0; i < count; i++)
        add_feature(handle, &features[i]);
    OSRRelease(system);
    gdal_close(dataset);
    return path;
}

const char *diamond(double west, double south, double width, double height) {
    double x = west + width / 2, y = south + height / 2;
    return arena_format(&kept, "POLYGON((%f %f,%f %f,%f %f,%f %f,%f %f))", west, y, x, south,
                        west + width, y, x, south + height, west, y);
}

LakeOptions lake_options_for(const char *path) {
    Error error;
    LakeOptions options;
    assert_ok(option_defaults(&lakes_section, &options, &kept, &error));
    assert_ok(option_parse(&lakes_section.options[0], path, &options, &kept, &error));
    return options;
}

double loaded_area_km2(const LakeOptions *options, const LakeEntry *entry) {
    Error error;
    LakeReader *reader;
    Lake lake;
    LakeWindow window;
    assert_ok(lake_reader_open(options, 1, &reader, &error));
    assert_ok(lake_reader_load(reader, entry, &lake, &error));
    assert_ok(lake_window_make(&lake, 10, 0, 0, &window, &error));
    double area_km2 = window.inside_count / 1e4;
    lake_window_free(&window);
    lake_free(&lake);
    lake_reader_close(reader);
    return area_km2;
}
