#pragma once

#include "base/option.h"

typedef struct {
    double timeout_s;
} PlannerOptions;

extern const OptionSection planner_section;
