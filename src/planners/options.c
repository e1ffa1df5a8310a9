#include "planners/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(PlannerOptions, name)

static const Option options[] = {
    {FIELD(timeout_s), OPTION_REAL, "10", 0.01, 1e6,
     .help = "Seconds that an outside planner may take over one answer."},
};

const OptionSection planner_section = {"planners", options, COUNT_OF(options)};
