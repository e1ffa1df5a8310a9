#pragma once

#include "base/option.h"

typedef struct {
    double speed_m_s;
    double time_factor, time_margin_s;
    double arrival_radius_m, corridor_m;
} ExecutorOptions;

extern const OptionSection executor_section;

static inline double attempt_time_limit_s(const ExecutorOptions *options, double length_m) {
    return options->time_factor * length_m / options->speed_m_s + options->time_margin_s;
}
