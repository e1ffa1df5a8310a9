#include "mission/executor/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(ExecutorOptions, name)

/* All are reals, which pcctp_executor_set relies on. */
static const Option options[] = {
    {FIELD(speed_m_s), OPTION_REAL, "1", 0.1, 10, .neutral = true,
     .help = "Cruising speed of the boat."},
    {FIELD(time_factor), OPTION_REAL, "1.5", 0.1, 100, .neutral = true,
     .help = "An attempt may take this many times its time at cruising speed, plus the margin."},
    {FIELD(time_margin_s), OPTION_REAL, "30", 0, 86400, .neutral = true,
     .help = "Time added to each attempt's limit, for turning and for steering round rocks."},
    {FIELD(arrival_radius_m), OPTION_REAL, "3", 0.001, 1000, .neutral = true,
     .help = "A waypoint is reached within this distance."},
    {FIELD(corridor_m), OPTION_REAL, "15", 0, 1000, .neutral = true,
     .help = "A waypoint may be passed this far to the side instead, unless it is a new site, the "
             "end of an attempt or home."},
};

const OptionSection executor_section = {"boat", options, COUNT_OF(options)};
