/* An extended Kalman filter: the IMU drives it, and GPS and compass correct it. */
#pragma once

#include "mission/trial/options.h"
#include "mission/trial/vehicle.h"

enum { EAST, NORTH, EAST_SPEED, NORTH_SPEED, HEADING, GYRO_BIAS, FILTER_STATES };

typedef struct {
    double state[FILTER_STATES];
    double covariance[FILTER_STATES][FILTER_STATES];
    double gps_variance, compass_variance, gyro_variance, accelerometer_variance;
} Filter;

/* From the first readings of a boat at rest. `sensors` stands in for their data sheets. */
Filter filter_start(Point fix, double compass_rad, const TrialOptions *sensors);

/* Moves on by one tick. */
void filter_predict(Filter *filter, ImuReading imu);
void filter_correct(Filter *filter, Point fix, double compass_rad);

Pose filter_pose(const Filter *filter);
