#pragma once

#include "base/option.h"

typedef struct {
    double speed_m_s;
} MissionOptions;

extern const OptionSection mission_section;
