/* Shortest walks through every subset of some stops (Held and Karp 1962), in O(2^n n^2).
 *
 * A table has a column for each stop. For each subset of the other stops, the column holds the
 * length of the shortest walk from its stop, through all of the subset, to the end. */
#pragma once

#include <stddef.h>

#include "base/bits.h"
#include "base/simd.h"

enum {
    HELD_KARP_MOST_STOPS = 20,
    /* The subsets of the first few stops lie side by side, in the lanes of a vector. */
    HELD_KARP_LANE_STOPS = 4,
    HELD_KARP_LANES = 1 << HELD_KARP_LANE_STOPS,
};

/* A column leaves out the subsets that hold its own stop, unless that would break up vectors. */
static inline size_t held_karp_cell(int stop_count, int from, uint32_t subset) {
    size_t half = stop_count > HELD_KARP_LANE_STOPS ? bit(stop_count - 1) : HELD_KARP_LANES / 2;
    /* One vector between columns keeps them from fighting over the same cache sets. */
    size_t gaps = (size_t)from * HELD_KARP_LANES;
    if (from < HELD_KARP_LANE_STOPS)
        return 2 * half * from + gaps + subset;
    uint32_t below = bit(from) - 1;
    return half * (from + HELD_KARP_LANE_STOPS) + gaps +
           ((subset & below) | (subset >> 1 & ~below));
}

static inline size_t held_karp_cells(int stop_count) {
    return held_karp_cell(stop_count,
                          stop_count > HELD_KARP_LANE_STOPS ? stop_count : HELD_KARP_LANE_STOPS, 0);
}

/* What filling a table of doubles takes, in the steps of problem.h. */
static inline int64_t held_karp_work(int stop_count) {
    return 60 + ((int64_t)1 << stop_count) * stop_count * stop_count / 24;
}

/* Row u holds the distances from stop u to each stop, and in column `stop_count` to the end. */
typedef double DoubleDistances[HELD_KARP_MOST_STOPS][HELD_KARP_MOST_STOPS + 1];
typedef float FloatDistances[HELD_KARP_MOST_STOPS][HELD_KARP_MOST_STOPS + 1];

/* Every SimdLevel gives the same bits. With under four stops, `between` is padded in place. */
void held_karp_double(SimdLevel level, int stop_count, DoubleDistances between, double *table);
void held_karp_float(SimdLevel level, int stop_count, FloatDistances between, float *table);
