#include "mission/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(MissionOptions, name)

static const Option options[] = {
    {FIELD(speed_m_s), OPTION_REAL, "1", 0.05, 20, .help = "Cruising speed of the boat."},
};

const OptionSection mission_section = {"mission", options, COUNT_OF(options)};
