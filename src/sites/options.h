#pragma once

#include "base/option.h"

typedef struct {
    const char *name_column, *lon_column, *lat_column;
    const char *start;
    int epsg;
    double merge_m;
} SiteOptions;

extern const OptionSection sites_section;
