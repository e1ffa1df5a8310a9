/* Laying out grids, within the limits on their size. */
#pragma once

#include "base/error.h"
#include "base/grid.h"

/* At 10 m, a square of 80 km, or a strip 300 km long. */
enum { GRID_MOST_PIXELS = 64000000, GRID_MOST_SIDE = 30000 };

Status grid_check_size(double width, double height, double pixel_m, Error *error);

/* The grid around `points` whose lines are at multiples of `pixel_m`, as Sentinel-2's are. */
Status grid_around(const Point *points, int count, int epsg, double pixel_m, double margin_m,
                   Grid *grid, Error *error);
