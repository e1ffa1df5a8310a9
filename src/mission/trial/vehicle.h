/* What the simulator and the boat's own software both know about the boat: a small twin-hulled
 * vessel that can turn on the spot. Headings are in radians, anticlockwise from east. */
#pragma once

#include "base/point.h"

#define HULL_RADIUS_M 0.7
#define MOST_ACCELERATION_M_S2 0.5
#define MOST_TURN_RAD_S 0.6
#define MOST_TURN_ACCELERATION_RAD_S2 0.8

#define CAMERA_RANGE_M 15.0
#define CAMERA_HALF_ANGLE_RAD (M_PI / 4)

/* The IMU is read at every tick; the camera and the local planner run once a frame. */
#define TICK_S 0.25
enum { TICKS_PER_FRAME = 2, TICKS_PER_FIX = 4 };
#define FRAME_S (TICKS_PER_FRAME * TICK_S)

typedef struct {
    Point position;
    double heading_rad;
} Pose;

typedef struct {
    double speed_m_s, turn_rad_s;
} Velocity;

typedef struct {
    double ahead_m_s2, left_m_s2, turn_rad_s;
} ImuReading;

/* As the boat sees it: `at` is metres ahead (x) and to the left (y). */
typedef struct {
    Point at;
    double height_m; /* above the water plane */
} StereoPoint;

enum { CLOUD_MOST_POINTS = 128 };

typedef struct {
    StereoPoint points[CLOUD_MOST_POINTS];
    int count;
} Cloud;

static inline double radians(double degrees) {
    return degrees * M_PI / 180;
}

/* Into [-pi, pi]. */
static inline double wrap_angle(double angle_rad) {
    return angle_rad - 2 * M_PI * floor(angle_rad / (2 * M_PI) + 0.5);
}

static inline double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
}
