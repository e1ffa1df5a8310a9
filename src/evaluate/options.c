#include "evaluate/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(RefereeOptions, name)

static const Option options[] = {
    {FIELD(worlds), OPTION_INT, "0", 0, 1e6,
     .help = "Most worlds to sample where there are too many to follow, at least 16; 0 is as "
             "many as fit a small share of the solver's limit, up to 4,000."},
};

const OptionSection referee_section = {"referee", options, COUNT_OF(options)};
