#include "lakes/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(LakeOptions, name)

static const Option options[] = {
    {FIELD(path), OPTION_LIST, "", .help = "Polygon layers of lakes. Empty generates lakes."},
    {FIELD(limit), OPTION_INT, "0", 0, 1e8, .help = "Most lakes to take; 0 takes all."},
};

const OptionSection lakes_section = {"lakes", options, COUNT_OF(options)};
