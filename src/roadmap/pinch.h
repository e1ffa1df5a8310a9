/* A lake's pinch points: short ways over doubtful water, before any site is known. */
#pragma once

#include "base/clock.h"
#include "roadmap/flood.h"

typedef struct {
    int ends[2]; /* cells */
    double length_m, p_blocked;
    const Point *spots; /* from ends[0] to ends[1] */
    int spot_count;
} Pinch;

/* All zeros is empty. */
typedef struct {
    ARRAY(Pinch) list;
    int *group_of_body; /* bodies that pinch points join share a number */
    Arena paths;
} Pinches;

/* Also flags the cells under them CELL_PINCH. */
Status pinches_find(Waters *waters, Flood *flood, Stop stop, Pinches *pinches, Error *error);
void pinches_free(Pinches *pinches);
