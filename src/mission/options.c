#include "mission/options.h"

#include "base/array.h"
#include "graph/state.h"

#define FIELD(name) OPTION_FIELD(MissionOptions, name)

static const Option options[] = {
    {FIELD(most_stochastic), OPTION_INT, "12", 0, MOST_STOCHASTIC_EDGES, .neutral = true,
     .help = "Uncertain edges that a plan may branch on; all, unless this is set. Of any others, "
             "windy ones are taken as safe and pinch points as blocked."},
    {FIELD(time_limit_s), OPTION_REAL, "30", 0.01, 1e7, .neutral = true,
     .help = "Seconds for the whole of planning, once there is a mask. The best policy so far is "
             "then taken."},
    {FIELD(waypoint_tolerance_m), OPTION_REAL, "5", 0, 1000, .neutral = true,
     .help = "Mission files may stray this far from the policy's path, over certain water, to save "
             "waypoints."},
};

const OptionSection mission_section = {"mission", options, COUNT_OF(options)};
