/* Shortest 8-connected paths from one cell: Dijkstra's algorithm on a ring of buckets. */
#pragma once

#include "roadmap/waters.h"

/* The costs of a step. A bucket is as wide as the cheapest, so the order within it is free. */
enum { STEP_STRAIGHT = 128, STEP_DIAGONAL = 181, FLOOD_BUCKETS = 32 };
enum { FLOOD_UNREACHED = INT32_MAX, FLOOD_NO_LIMIT = INT32_MAX / 2 };

typedef struct {
    int onto;    /* flags, one of which a cell needs to be reached */
    int through; /* the same, to be left again; the source is always left */
    int beside;  /* the same, for one of the two cells that a diagonal step passes between */
    double shore_penalty; /* on steps from cells that are not CELL_OPEN; at most 10 */
    int limit;            /* dearer cells are not reached */
    const int *goals;     /* if there are any, the flood ends once their costs are final */
    int goal_count;
} FloodRules;

typedef struct {
    const Waters *waters;
    int *cost;        /* by cell, from the last source, or FLOOD_UNREACHED */
    uint8_t *arrival; /* by cell, the direction of the step onto it */
    int offsets[8];   /* by direction */
    int beside;
    CellList reached; /* the source first */
    CellList buckets[FLOOD_BUCKETS];
} Flood;

/* Those that return bool return false when memory runs out. */
bool flood_init(Flood *flood, const Waters *waters);
void flood_free(Flood *flood);

bool flood_from(Flood *flood, int source, const FloodRules *rules);

/* Replaces `path` with the cells from a reached one back to the source. Where a diagonal step
 * would brush a cell that is not certain water, the path goes round that corner. */
bool flood_trace(const Flood *flood, int cell, CellList *path);
