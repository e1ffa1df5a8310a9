/* Where things lie on the Earth, in degrees. Longitudes run on past 180 where something crosses
 * the date line, so that west is always less than east. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/point.h"

typedef struct {
    double west, south, east, north;
} Box;

/* An area given by points along its edge; taken to be their convex hull. */
typedef struct {
    Point *points;
    int count;
    Box box;
} Footprint;

static inline bool is_lon_lat(Point point) {
    return fabs(point.x) <= 360 && fabs(point.y) <= 90;
}

Box box_around(const Point *points, int count);
Box box_union(Box a, Box b);

/* The distance across the middle of the box on the ellipsoid: x is east-west, y north-south. */
Point box_size_m(Box box);

/* Keeps `points`, and shifts each longitude by whole turns to lie beside the one before it. */
Footprint footprint_of(Point *points, int count);

bool footprints_meet(const Footprint *a, const Footprint *b);

/* The place's position, from 1, along a Hilbert curve over the Earth. Places that are near each
 * other on the curve are near on the ground. */
uint64_t position_on_curve(Point lon_lat);
