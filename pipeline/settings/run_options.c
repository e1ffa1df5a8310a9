#include "pipeline/settings/run_options.h"

#include "base/array.h"
#include "graph/state.h"

#define FIELD(name) OPTION_FIELD(RunOptions, name)

static const Option options[] = {
    {FIELD(seed), OPTION_INT, "1", 0, 2147483647, .help = "Seed of everything random."},
    {FIELD(planners), OPTION_LIST, "pcctp, tsp, greedy, cr", .stage = STAGE_PLANNERS,
     .help = "Planners to compare: built-in names, or LABEL=SPEC for your own. An ending such as "
             "@work_limit=100 gives one a limit of its own."},
    {FIELD(targets), OPTION_INT_LIST, "2, 4, 6, 8, 10", 1, MOST_TARGETS,
     .help = "Each lake gets one instance for each of these numbers of targets."},
    {FIELD(least_stochastic), OPTION_INT, "1", 0, MOST_STOCHASTIC_EDGES,
     .help = "Instances with fewer stochastic edges are left out."},
    {FIELD(most_stochastic), OPTION_INT, "9", 1, MOST_STOCHASTIC_EDGES,
     .help = "Instances with more stochastic edges are left out."},
    {FIELD(time_limit_s), OPTION_REAL, "0", 0, 1e8, .stage = STAGE_PLANNERS,
     .help = "Seconds that a planner may spend on one instance before it is failed; 0 is five "
             "minutes more than twice solver.time_limit_s, or failing that than 20 ms for each "
             "unit of solver.work_limit, or no limit if the solver has neither."},
    {FIELD(memory_limit_mib), OPTION_INT, "0", 0, 1e8, .stage = STAGE_PLANNERS,
     .help = "Memory for one worker, past which its lake or instance is failed; 0 is 2048 more "
             "than solver.memory_limit_mib."},
    {FIELD(commit_s), OPTION_REAL, "120", 0, 1e6, .neutral = true,
     .help = "Most seconds between a worker's commits: the work that a kill can lose."},
};

const OptionSection run_section = {"run", options, COUNT_OF(options)};
