#pragma once

#include "base/option.h"

typedef struct {
    double timeout_s;
    bool hosts_plugins; /* not a setting: the library has no `pcctp serve` to leave them to */
} PlannerOptions;

extern const OptionSection planner_section;
