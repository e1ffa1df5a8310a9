#include "pipeline/run/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(RunOptions, name)

static const Option options[] = {
    {FIELD(seed), OPTION_INT, "1", 0, 2147483647, .help = "Seed of everything random."},
    {FIELD(planners), OPTION_LIST, "pcctp, tsp, greedy, cr", .help = "Planners to compare."},
};

const OptionSection run_section = {"run", options, COUNT_OF(options)};
