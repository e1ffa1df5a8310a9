#include "lakes/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(LakeOptions, name)

static const Option options[] = {
    {FIELD(path), OPTION_LIST, "",
     .help = "Files, folders or zips of lake polygons. Empty generates lakes."},
    {FIELD(layers), OPTION_LIST, "",
     .help = "Layers to read; * is a wildcard. Empty reads those named waterbody*, as CanVec's "
             "are, or else all that hold polygons."},
    {FIELD(where), OPTION_TEXT, "", .help = "SQL condition on attributes, such as definit = 83."},
    {FIELD(id_field), OPTION_TEXT, "",
     .help = "Field that identifies a lake. Empty tries lake_id, feature_id, Hylak_id, osm_id and "
             "id, then numbers the features."},
    {FIELD(name_field), OPTION_TEXT, "", .neutral = true,
     .help = "Field that names a lake in reports. Empty tries those of the national layers."},
    {FIELD(ids), OPTION_LIST, "", .stage = STAGE_CHOICE,
     .help = "Take only the lakes with these ids."},
    {FIELD(crs), OPTION_TEXT, "",
     .help = "Coordinate system of layers that declare none, such as EPSG:26917."},
    {FIELD(min_side_m), OPTION_REAL, "1000", 0, 1e6,
     .help = "Least width and height of a lake's bounding box."},
    {FIELD(max_side_m), OPTION_REAL, "10000", 1, 1e6,
     .help = "Greatest width and height of a lake's bounding box."},
    {FIELD(join_pieces), OPTION_BOOL, "true",
     .help = "Join polygons that meet along a map sheet's edge into one lake."},
    {FIELD(limit), OPTION_INT, "0", 0, 1e6, .stage = STAGE_CHOICE,
     .help = "Take only the first so many lakes. 0 takes all, or generates 50."},
};

const OptionSection lakes_section = {"lakes", options, COUNT_OF(options)};
