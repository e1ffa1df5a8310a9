#pragma once

#include "base/option.h"

typedef struct {
    double pixel_m;
} MaskOptions;

extern const OptionSection mask_section;
