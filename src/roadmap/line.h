/* The pixels that a segment touches. Here and in the rest of this folder, a "spot" is a Point in
 * pixel units: pixel (column, row) spans [column, column + 1] by [row, row + 1]. */
#pragma once

#include <stdbool.h>

#include "base/grid.h"

static inline Point spot_of_position(const Grid *grid, Point position) {
    return (Point){(position.x - grid->west_m) / grid->pixel_m,
                   (grid->north_m - position.y) / grid->pixel_m};
}

static inline Point position_of_spot(const Grid *grid, Point spot) {
    return (Point){grid->west_m + spot.x * grid->pixel_m, grid->north_m - spot.y * grid->pixel_m};
}

static inline bool spot_is_inside(const Grid *grid, Point spot, double clearance) {
    return spot.x >= clearance && spot.x < grid->width - clearance && spot.y >= clearance &&
           spot.y < grid->height - clearance;
}

typedef bool PixelVisitor(void *context, int column, int row);

/* Visits each pixel within `clearance` of the segment, from its first end, until `visit` returns
 * false. Returns whether it got through. Both ends must lie inside the grid. */
static inline __attribute__((always_inline)) bool line_visit(Point from, Point to, double clearance,
                                                             PixelVisitor *visit, void *context) {
    bool steep = fabs(to.y - from.y) > fabs(to.x - from.x);
    Point a = steep ? (Point){from.y, from.x} : from, b = steep ? (Point){to.y, to.x} : to;
    double slope = a.x == b.x ? 0 : (b.y - a.y) / (b.x - a.x);
    double half_span = fabs(slope) * (0.5 + clearance) + clearance;
    int step = b.x >= a.x ? 1 : -1;
    /* Adding one makes truncation round down just outside the grid too. */
    int first = (int)(a.x - step * clearance + 1) - 1, last = (int)(b.x + step * clearance + 1) - 1;
    int lowest = (int)((a.y < b.y ? a.y : b.y) - clearance + 1) - 1;
    int highest = (int)((a.y < b.y ? b.y : a.y) + clearance);
    for (int major = first; major != last + step; major += step) {
        double middle = a.y + slope * (major + 0.5 - a.x);
        int low = (int)(middle - half_span + 2) - 2, high = (int)(middle + half_span);
        high = high > highest ? highest : high;
        for (int minor = low < lowest ? lowest : low; minor <= high; minor++)
            if (!visit(context, steep ? minor : major, steep ? major : minor))
                return false;
    }
    return true;
}
