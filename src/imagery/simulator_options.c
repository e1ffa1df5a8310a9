#include "imagery/simulator_options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(SimulatorOptions, name)

static const Option options[] = {
    {FIELD(scenes), OPTION_INT, "15", 1, 250, .help = "Scenes to render for each lake."},
};

const OptionSection simulator_section = {"simulator", options, COUNT_OF(options)};
