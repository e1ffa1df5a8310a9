#pragma once

#include "base/option.h"

typedef struct {
    StringList path;
    int limit;
} LakeOptions;

extern const OptionSection lakes_section;
