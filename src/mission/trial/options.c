#include "mission/trial/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(TrialOptions, name)

static const Option options[] = {
    {FIELD(gps_noise_m), OPTION_REAL, "1.5", 0, 100, .help = "Standard deviation of a GPS fix."},
};

const OptionSection trial_section = {"trial", options, COUNT_OF(options)};
