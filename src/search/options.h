#pragma once

#include "base/option.h"

enum { LEAST_MEMORY_LIMIT_MIB = 16 };

typedef struct {
    double time_limit_s;
    int memory_limit_mib;
} SolverOptions;

extern const OptionSection solver_section;
