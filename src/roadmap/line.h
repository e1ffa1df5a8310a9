/* The pixels that a segment touches. Here and in the rest of this folder, a "spot" is a Point in
 * pixel units: pixel (column, row) spans [column, column + 1] by [row, row + 1]. */
#pragma once

#include <stdbool.h>

#include "base/grid.h"
#include "base/simd.h"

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

/* A segment with some clearance, as a span of pixels for each step along its major axis. */
typedef struct {
    bool steep;  /* the major axis is y */
    Point start; /* major, minor */
    double slope, half_span;
    int first, last, step; /* on the major axis */
    int lowest, highest;   /* on the minor */
} Line;

typedef struct {
    int low, high; /* both included */
} LineSpan;

/* Both ends must lie inside the grid. */
SIMD_INLINE Line line_between(Point from, Point to, double clearance) {
    bool steep = fabs(to.y - from.y) > fabs(to.x - from.x);
    Point a = steep ? (Point){from.y, from.x} : from, b = steep ? (Point){to.y, to.x} : to;
    Line line = {steep, a, .slope = a.x == b.x ? 0 : (b.y - a.y) / (b.x - a.x)};
    line.half_span = fabs(line.slope) * (0.5 + clearance) + clearance;
    line.step = b.x >= a.x ? 1 : -1;
    /* Adding one makes truncation round down just outside the grid too. */
    line.first = (int)(a.x - line.step * clearance + 1) - 1;
    line.last = (int)(b.x + line.step * clearance + 1) - 1;
    line.lowest = (int)((a.y < b.y ? a.y : b.y) - clearance + 1) - 1;
    line.highest = (int)((a.y < b.y ? b.y : a.y) + clearance);
    return line;
}

SIMD_INLINE LineSpan line_span(const Line *line, int major) {
    double middle = line->start.y + line->slope * (major + 0.5 - line->start.x);
    int low = (int)(middle - line->half_span + 2) - 2, high = (int)(middle + line->half_span);
    return (LineSpan){low < line->lowest ? line->lowest : low,
                      high > line->highest ? line->highest : high};
}

typedef bool PixelVisitor(void *context, int column, int row);

/* Visits each pixel within `clearance` of the segment, from its first end, until `visit` returns
 * false. Returns whether it got through. */
SIMD_INLINE bool line_visit(Point from, Point to, double clearance, PixelVisitor *visit,
                            void *context) {
    Line line = line_between(from, to, clearance);
    for (int major = line.first; major != line.last + line.step; major += line.step) {
        LineSpan span = line_span(&line, major);
        for (int minor = span.low; minor <= span.high; minor++)
            if (!visit(context, line.steep ? minor : major, line.steep ? major : minor))
                return false;
    }
    return true;
}
