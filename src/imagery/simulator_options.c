#include "imagery/simulator_options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(SimulatorOptions, name)

static const Option options[] = {
    {FIELD(scenes), OPTION_INT, "15", 1, 150,
     .help = "Scenes to render for each lake, spread over the Junes of 2018-2022."},
    {FIELD(level_sd_m), OPTION_REAL, "0.25", 0, 5,
     .help = "Standard deviation of the water level from scene to scene."},
    {FIELD(shore_slope), OPTION_REAL, "0.04", 0.001, 1,
     .help = "Median slope of the bed at the shore, as rise over run."},
    {FIELD(shore_slope_spread), OPTION_REAL, "0.8", 0, 2,
     .help = "Standard deviation of the slope's logarithm along the shore."},
    {FIELD(bed_roughness_m), OPTION_REAL, "0.1", 0, 2,
     .help = "Standard deviation of the bed's bars and hollows."},
    {FIELD(reed_depth_m), OPTION_REAL, "0.6", 0, 3,
     .help = "Greatest depth at which plants stand out of the water."},
    {FIELD(cloud_cover), OPTION_REAL, "0.25", 0, 1,
     .help = "Mean share of a scene under cloud. Most scenes have little, and a few much."},
    {FIELD(haze), OPTION_REAL, "0.008", 0, 0.1,
     .help = "Mean reflectance that haze and glint add after atmospheric correction."},
    {FIELD(noise), OPTION_REAL, "0.003", 0, 0.05,
     .help = "Standard deviation of a pixel's reflectance."},
    {FIELD(shift_sd_m), OPTION_REAL, "3", 0, 20,
     .help = "Standard deviation of a scene's misregistration along each axis."},
};

const OptionSection simulator_section = {"simulator", options, COUNT_OF(options)};
