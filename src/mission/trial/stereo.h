/* The simulated stereo camera. */
#pragma once

#include "base/random.h"
#include "mission/trial/vehicle.h"
#include "mission/trial/world.h"

/* One frame from the boat's true pose: noisy points on rocks, shore and waves, and some glare. */
void stereo_capture(const World *world, Pose pose, const TrialOptions *options, Random *noise,
                    Cloud *cloud);
