/* A mask sorted into land, doubtful and certain water, and the bodies that certain water forms.
 * A "cell" is a pixel's index in arrays that have an empty border, so that it has 8 neighbours. */
#pragma once

#include <stdint.h>

#include "base/array.h"
#include "roadmap/line.h"
#include "roadmap/options.h"
#include "water/mask.h"

enum {
    CELL_LAND = 1 << 0,     /* or seen by no pass */
    CELL_DOUBTFUL = 1 << 1, /* a pinch edge may cross it: stochastic water, or a speck */
    CELL_CERTAIN = 1 << 2,
    CELL_RIM = 1 << 3,     /* certain, beside a pixel that is not */
    CELL_OPEN = 1 << 4,    /* certain, outside the shore margin */
    CELL_EXPOSED = 1 << 5, /* certain, and far enough from land for wind */
    CELL_PINCH = 1 << 6,   /* under a pinch edge */
    CELL_MARKED = 1 << 7,  /* for brief use: whoever sets it clears it */
    CELL_WATER = CELL_DOUBTFUL | CELL_CERTAIN,
};

typedef ARRAY(int) CellList;

typedef struct {
    int cell_count;
    bool speck;
} Body;

typedef struct {
    const Mask *mask;
    RoadmapOptions options;
    SimdLevel simd;
    int stride, cell_count;
    uint8_t *flags;
    int *body_of; /* meaningful for certain cells */
    ARRAY(Body) bodies;
    CellList certain;   /* body by body */
    CellList near_land; /* the certain cells where a start may be sampled */
} Waters;

Status waters_init(Waters *waters, const Mask *mask, const RoadmapOptions *options, Error *error);
void waters_free(Waters *waters);

static inline int cell_at(const Waters *waters, int column, int row) {
    return (row + 1) * waters->stride + column + 1;
}

static inline int cell_column(const Waters *waters, int cell) {
    return cell % waters->stride - 1;
}

static inline int cell_row(const Waters *waters, int cell) {
    return cell / waters->stride - 1;
}

static inline int cell_of_spot(const Waters *waters, Point spot) {
    return cell_at(waters, (int)spot.x, (int)spot.y);
}

static inline Point cell_centre(const Waters *waters, int cell) {
    return (Point){cell_column(waters, cell) + 0.5, cell_row(waters, cell) + 0.5};
}

static inline float cell_probability(const Waters *waters, int cell) {
    const Mask *mask = waters->mask;
    return mask->probability[cell_row(waters, cell) * mask->grid.width + cell_column(waters, cell)];
}

static inline double pixels_in(const Waters *waters, double length_m) {
    return length_m / waters->mask->grid.pixel_m;
}

/* The pixels within `radius` of a cell in x and in y, cut off at the mask's edges. */
typedef struct {
    int left, right, top, bottom; /* all included */
} Window;

Window window_around(const Waters *waters, int cell, int radius);
