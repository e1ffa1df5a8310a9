#pragma once

#include "base/option.h"

typedef struct {
    double gps_noise_m;
} TrialOptions;

extern const OptionSection trial_section;
