/* Pulls a path of pixels taut, over the cells that have one of the flags `allowed`. */
#pragma once

#include "roadmap/waters.h"

/* In pixels: how far a smoothed path keeps from other cells, so that it survives rounding. */
#define PATH_CLEARANCE 0.02

typedef ARRAY(Point) SpotList;

/* All zeros is ready for use. */
typedef struct {
    SpotList path; /* the result */
    SpotList dense;
} Smoother;

bool line_keeps_to(const Waters *waters, Point from, Point to, int allowed);

/* The path runs from `from`, in the first of `cells`, to `to`, in the last. Returns false when
 * memory runs out. */
bool smooth_path(Smoother *smoother, const Waters *waters, Point from, const CellList *cells,
                 Point to, int allowed);
void smoother_free(Smoother *smoother);

double spots_length(const Point *spots, int count);
