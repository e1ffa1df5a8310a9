#pragma once

#include "base/option.h"

typedef struct {
    int most_stochastic;
    double time_limit_s;
    double waypoint_tolerance_m;
} MissionOptions;

extern const OptionSection mission_section;
