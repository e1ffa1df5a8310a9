#include "mission/trial/filter.h"

#include "mission/plane.h"

enum { N = FILTER_STATES };

/* No sensor is trusted entirely, or the covariance would collapse. */
static double variance_of(double deviation) {
    return deviation * deviation + 1e-6;
}

Filter filter_start(Point fix, double compass_rad, const TrialOptions *sensors) {
    Filter filter = {
        .state = {[EAST] = fix.x, [NORTH] = fix.y, [HEADING] = compass_rad},
        .gps_variance = variance_of(hypot(sensors->gps_noise_m, sensors->gps_wander_m)),
        .compass_variance = variance_of(radians(sensors->compass_noise_deg)),
        .gyro_variance = variance_of(radians(sensors->gyro_noise_deg_s)),
        .accelerometer_variance = variance_of(sensors->accelerometer_noise_m_s2),
    };
    filter.covariance[EAST][EAST] = filter.covariance[NORTH][NORTH] = filter.gps_variance;
    filter.covariance[EAST_SPEED][EAST_SPEED] = variance_of(0.1);
    filter.covariance[NORTH_SPEED][NORTH_SPEED] = variance_of(0.1);
    filter.covariance[HEADING][HEADING] = filter.compass_variance;
    filter.covariance[GYRO_BIAS][GYRO_BIAS] = filter.gyro_variance;
    return filter;
}

/* The motion is a chain of steps, each of which adds a multiple of one state to another. For such a
 * step, F P F' is one row operation and one column operation. */
static void propagate(Filter *filter, int changed, int by, double slope) {
    for (int i = 0; i < N; i++)
        filter->covariance[changed][i] += slope * filter->covariance[by][i];
    for (int i = 0; i < N; i++)
        filter->covariance[i][changed] += slope * filter->covariance[i][by];
}

void filter_predict(Filter *filter, ImuReading imu) {
    double *state = filter->state;
    state[HEADING] = wrap_angle(state[HEADING] + (imu.turn_rad_s - state[GYRO_BIAS]) * TICK_S);
    propagate(filter, HEADING, GYRO_BIAS, -TICK_S);
    filter->covariance[HEADING][HEADING] += filter->gyro_variance * TICK_S * TICK_S;

    Point acceleration =
        point_turned((Point){imu.ahead_m_s2, imu.left_m_s2}, unit_at_angle(state[HEADING]));
    state[EAST_SPEED] += acceleration.x * TICK_S;
    state[NORTH_SPEED] += acceleration.y * TICK_S;
    propagate(filter, EAST_SPEED, HEADING, -acceleration.y * TICK_S);
    propagate(filter, NORTH_SPEED, HEADING, acceleration.x * TICK_S);
    for (int speed = EAST_SPEED; speed <= NORTH_SPEED; speed++)
        filter->covariance[speed][speed] += filter->accelerometer_variance * TICK_S * TICK_S;

    state[EAST] += state[EAST_SPEED] * TICK_S;
    state[NORTH] += state[NORTH_SPEED] * TICK_S;
    propagate(filter, EAST, EAST_SPEED, TICK_S);
    propagate(filter, NORTH, NORTH_SPEED, TICK_S);
}

/* The update for a direct reading of one state, which differed from it by `surprise`. */
static void observe(Filter *filter, int observed, double surprise, double variance) {
    double row[N], total = filter->covariance[observed][observed] + variance;
    for (int i = 0; i < N; i++)
        row[i] = filter->covariance[observed][i];
    for (int i = 0; i < N; i++) {
        double gain = row[i] / total;
        filter->state[i] += gain * surprise;
        for (int j = 0; j <= i; j++)
            filter->covariance[j][i] = filter->covariance[i][j] -= gain * row[j];
    }
}

void filter_correct(Filter *filter, Point fix, double compass_rad) {
    observe(filter, EAST, fix.x - filter->state[EAST], filter->gps_variance);
    observe(filter, NORTH, fix.y - filter->state[NORTH], filter->gps_variance);
    observe(filter, HEADING, wrap_angle(compass_rad - filter->state[HEADING]),
            filter->compass_variance);
}

Pose filter_pose(const Filter *filter) {
    return (Pose){{filter->state[EAST], filter->state[NORTH]}, filter->state[HEADING]};
}
