#include "roadmap/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(RoadmapOptions, name)

static const Option options[] = {
    {FIELD(certain_water), OPTION_REAL, "0.9", 0, 1, .help = "Least probability of certain water."},
};

const OptionSection roadmap_section = {"graph", options, COUNT_OF(options)};
