#pragma once

#include "base/option.h"

typedef struct {
    StringList path;
} ImageryOptions;

extern const OptionSection imagery_section;
