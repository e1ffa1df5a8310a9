#pragma once

#include "base/option.h"

typedef struct {
    StringList path;
    StringList layers;
    const char *where;
    const char *id_field;
    const char *name_field;
    StringList ids;
    const char *crs;
    double min_side_m, max_side_m;
    bool join_pieces;
    int limit;
} LakeOptions;

extern const OptionSection lakes_section;
