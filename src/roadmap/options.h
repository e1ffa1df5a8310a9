#pragma once

#include "base/option.h"

typedef enum { WIND_RANDOM, WIND_FIXED, WIND_NONE, WIND_RECORD } WindModel;
typedef enum { CAUSE_INDEPENDENT, CAUSE_NESTED } WindCause;
typedef enum { LEVEL_INDEPENDENT, LEVEL_NESTED, LEVEL_RECORD } LevelModel;

typedef struct {
    double certain_water, land_below, speck_area_m2;
    double pinch_reach_m, pinch_length_m, pinch_detour;
    double cluster_radius_m;
    int cluster_least;
    double shore_margin_m, shore_penalty;
    double least_saving_m;
    int most_short_cuts;
    WindModel wind;
    double wind_distance_m, wind_p;
    WindCause wind_cause;
    bool sheltered_routes;
    LevelModel level;
    double level_softening;
    double start_shore_m, snap_m;
} RoadmapOptions;

extern const OptionSection roadmap_section;
