#pragma once

#include "base/option.h"

typedef struct {
    double time_limit_s;
    int memory_limit_mib;
} SolverOptions;

extern const OptionSection solver_section;
