#pragma once

#include "base/option.h"

typedef struct {
    int seed;
    StringList planners;
} RunOptions;

extern const OptionSection run_section;
