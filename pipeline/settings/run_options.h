#pragma once

#include "base/option.h"

typedef struct {
    int seed;
    StringList planners;
    IntList targets;
    int least_stochastic, most_stochastic;
    double time_limit_s;
    int memory_limit_mib;
    double commit_s;
} RunOptions;

extern const OptionSection run_section;
