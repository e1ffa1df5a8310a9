#pragma once

#include "base/option.h"

typedef struct {
    double certain_water;
} RoadmapOptions;

extern const OptionSection roadmap_section;
