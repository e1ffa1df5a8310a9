/* Points as vectors. */
#pragma once

#include "base/array.h"
#include "base/point.h"

typedef ARRAY(Point) PointList;

static inline Point point_minus(Point a, Point b) {
    return (Point){a.x - b.x, a.y - b.y};
}

/* `from`, moved by `times` of `step`. */
static inline Point point_along(Point from, Point step, double times) {
    return (Point){from.x + times * step.x, from.y + times * step.y};
}

static inline double point_dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}

static inline double point_distance_squared(Point a, Point b) {
    return point_dot(point_minus(a, b), point_minus(a, b));
}

static inline Point unit_at_angle(double angle_rad) {
    return (Point){cos(angle_rad), sin(angle_rad)};
}

/* East, if the two are the same point. */
static inline Point unit_towards(Point from, Point to) {
    double length = point_distance(from, to);
    return length > 0 ? (Point){(to.x - from.x) / length, (to.y - from.y) / length} : (Point){1, 0};
}

/* Each turns a vector by the angle of `unit`: anticlockwise, and back again. */
static inline Point point_turned(Point vector, Point unit) {
    return (Point){vector.x * unit.x - vector.y * unit.y, vector.x * unit.y + vector.y * unit.x};
}

static inline Point point_turned_back(Point vector, Point unit) {
    return point_turned(vector, (Point){unit.x, -unit.y});
}

static inline Point nearest_on_segment(Point point, Point from, Point to) {
    Point unit = unit_towards(from, to);
    double along =
        fmin(fmax(point_dot(point_minus(point, from), unit), 0), point_distance(from, to));
    return point_along(from, unit, along);
}

static inline double distance_to_segment(Point point, Point from, Point to) {
    return point_distance(point, nearest_on_segment(point, from, to));
}
