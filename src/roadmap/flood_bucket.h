/* The inner step of a flood: leaving all the cells of one bucket. */
#pragma once

#include "roadmap/flood.h"

enum { NO_LABEL = INT32_MAX, BUCKET_LABELS = STEP_STRAIGHT * DIRECTIONS };

/* Of two labels. On equal costs the earlier step stays, whatever its direction. */
static inline bool is_cheaper(int label, int other) {
    return (label | (DIRECTIONS - 1)) < other;
}

_Static_assert((BUCKET_LABELS & (BUCKET_LABELS - 1)) == 0, "a bucket must be a label's high bits");

/* A label's bucket is its quotient by BUCKET_LABELS, so setting its low bits gives that bucket's
 * last label. NO_LABEL is in a later bucket than any real one. */
static inline bool in_earlier_bucket(int label, int other) {
    return (label | (BUCKET_LABELS - 1)) < other;
}

/* Does just what flood.c's empty_bucket does, and needs the same room. */
void flood_empty_bucket_avx2(Flood *flood, const FloodRules *rules, int level);
