#pragma once

#include "base/option.h"

typedef struct {
    int scenes;
    double level_sd_m;
    double shore_slope, shore_slope_spread;
    double bed_roughness_m;
    double reed_depth_m;
    double cloud_cover;
    double haze;
    double noise;
    double shift_sd_m;
} SimulatorOptions;

extern const OptionSection simulator_section;
