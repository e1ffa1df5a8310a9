#pragma once

#include "base/option.h"

typedef struct {
    int scenes;
} SimulatorOptions;

extern const OptionSection simulator_section;
