/* The simulated boat: how it truly moves, and what its GPS and IMU make of that. */
#pragma once

#include "base/random.h"
#include "mission/trial/vehicle.h"
#include "mission/trial/world.h"

typedef struct {
    Pose pose;
    Velocity through_water;
    Point over_ground_m_s, acceleration_m_s2;
    double gyro_bias_rad_s;
    Point gps_wander_m;
    const TrialOptions *options;
    Random noise;
} Boat;

/* At rest. */
Boat boat_launch(Pose pose, const TrialOptions *options, uint64_t seed);

/* One tick under `command`, losing the share `headwind` of its speed. True if the hull struck a
 * rock or the shore, in which case it scrapes along it or stops. */
bool boat_move(Boat *boat, const World *world, Velocity command, double headwind);

ImuReading boat_read_imu(Boat *boat);
double boat_read_compass(Boat *boat);

/* Call once in TICKS_PER_FIX. */
Point boat_read_gps(Boat *boat);
