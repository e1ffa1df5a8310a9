#include "search/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(SolverOptions, name)

static const Option options[] = {
    {FIELD(time_limit_s), OPTION_REAL, "60", 0, 1e7,
     .help = "Seconds for one search, after which the best policy so far is taken; 0 is no limit."},
    {FIELD(memory_limit_mib), OPTION_INT, "3072", LEAST_MEMORY_LIMIT_MIB, 1e7,
     .help = "Memory for one search, likewise."},
};

const OptionSection solver_section = {"solver", options, COUNT_OF(options)};
