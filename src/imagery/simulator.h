/* Simulated scenes over any outline. docs/method/simulator.md gives the model and its grounds. */
#pragma once

#include "imagery/simulator_options.h"
#include "imagery/source.h"

/* Both sets of options must outlive the source. */
Status simulator_open(const ImageryOptions *imagery, const SimulatorOptions *options,
                      SceneSource **source, Error *error);
