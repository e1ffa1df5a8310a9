#pragma once

#include "base/option.h"

typedef struct {
    int count;
    double gps_noise_m, gps_wander_m;
    double gyro_noise_deg_s, compass_noise_deg, accelerometer_noise_m_s2;
    double stereo_noise_m, glare_per_minute, confirm_s;
    double current_m_s, rocks_per_hectare;
    double open_headwind, blocked_headwind;
    double reach_m;
} TrialOptions;

extern const OptionSection trial_section;
