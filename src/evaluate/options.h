#pragma once

#include "base/option.h"

typedef struct {
    int worlds;
} RefereeOptions;

extern const OptionSection referee_section;
