#pragma once

#include "base/option.h"

typedef struct {
    int bootstrap_samples;
} ReportOptions;

extern const OptionSection report_section;
