/* Finding the layers of lakes in files, folders and zips, and reading their features. */
#pragma once

#include <ogr_api.h>

#include "geo/crs.h"
#include "geo/gdal.h"
#include "geo/tree.h"
#include "lakes/lake.h"
#include "lakes/options.h"

/* Appends what GDAL can open under `path`, without repeats, in the same order in every process. */
Status lake_datasets_find(const char *path, Arena *arena, Tree *datasets, Error *error);

Status lake_dataset_open(const char *path, GDALDatasetH *dataset, Error *error);

/* Whether lakes.layers selects the layer; `only_waterbodies` is for when that is empty. */
bool lake_layer_is_wanted(OGRLayerH layer, const LakeOptions *options, bool only_waterbodies);
bool lake_layer_is_waterbody(OGRLayerH layer);

typedef struct {
    OGRLayerH handle;
    OGRSpatialReferenceH crs;
    bool in_degrees;
    Transform *to_lon_lat;
    int id_field;   /* -1 for none */
    int name_field; /* -1 to try the usual ones */
} LakeLayer;

/* Close it whatever the result. */
Status lake_layer_open(OGRLayerH handle, const LakeOptions *options, LakeLayer *layer,
                       Error *error);
void lake_layer_close(LakeLayer *layer);

/* Both give one line of UTF-8, cut to fit. A feature without an id is "LAYER-NUMBER". */
void lake_feature_id(const LakeLayer *layer, OGRFeatureH feature, char id[LAKE_ID_SIZE]);
void lake_feature_name(const LakeLayer *layer, OGRFeatureH feature, char name[LAKE_NAME_SIZE]);

/* Tells the feature's geometry from others; 0 if it has none. */
uint64_t lake_feature_stamp(OGRFeatureH feature);

/* The feature with that number and stamp, or NULL. Release it with OGR_F_Destroy. */
OGRFeatureH lake_feature_find(const LakeLayer *layer, int64_t number, uint64_t stamp);
