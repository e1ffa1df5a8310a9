/* Shortest 8-connected paths from one cell: Dijkstra's algorithm, a bucket of costs at a time. */
#pragma once

#include "roadmap/waters.h"

/* The costs of a step. A bucket is as wide as the cheapest, so the order within it is free. */
enum { STEP_STRAIGHT = 128, STEP_DIAGONAL = 181 };

/* East, west, south and north, and then the diagonals. */
enum { DIRECTIONS = 8 };
static const int direction_columns[DIRECTIONS] = {1, -1, 0, 0, 1, -1, 1, -1};
static const int direction_rows[DIRECTIONS] = {0, 0, 1, -1, 1, 1, -1, -1};

/* No limit is in truth some two million pixels of open water. */
enum { FLOOD_UNREACHED = INT32_MAX / DIRECTIONS, FLOOD_NO_LIMIT = FLOOD_UNREACHED - (1 << 16) };

static inline bool is_diagonal(int direction) {
    return direction >= 4;
}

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
    int *cells, *labels; /* where each leads, and the label that it offers there */
    ptrdiff_t count;
} Steps;

typedef struct {
    const Waters *waters;
    int *labels; /* by cell: its cost times DIRECTIONS, plus the direction of the step onto it */
    int offsets[DIRECTIONS];
    int step_labels[2][DIRECTIONS]; /* what a step adds: from the margin, and from open water */
    int beside;
    CellList reached; /* the source first */
    Steps waiting;    /* for their buckets, in the order in which they were taken */
    Steps steps;      /* this and the rest are for the work on one bucket */
    int *scratch;
    int capacity; /* of the last five arrays, which are one block */
    uint8_t set_bits[1 << DIRECTIONS][DIRECTIONS]; /* of each set of directions, in order */
} Flood;

/* Those that return bool return false when memory runs out. */
bool flood_init(Flood *flood, const Waters *waters);
void flood_free(Flood *flood);

bool flood_from(Flood *flood, int source, const FloodRules *rules);

static inline bool flood_may_step(const uint8_t *flags, const FloodRules *rules, int cell, int next,
                                  int direction) {
    int column = direction_columns[direction];
    int passed = is_diagonal(direction) ? flags[cell + column] | flags[next - column] : ~0;
    return ((flags[next] & rules->onto) != 0) & ((passed & rules->beside) != 0);
}

/* From the last source, or FLOOD_UNREACHED. */
static inline int flood_cost(const Flood *flood, int cell) {
    return (int)((unsigned)flood->labels[cell] / DIRECTIONS);
}

/* Replaces `path` with the cells from a reached one back to the source. Where a diagonal step
 * would brush a cell that is not certain water, the path goes round that corner. */
bool flood_trace(const Flood *flood, int cell, CellList *path);
