#include "tours/held_karp.h"

#include <math.h>
#include <string.h>

enum { LANES = HELD_KARP_LANES, LANE_STOPS = HELD_KARP_LANE_STOPS };

#define REAL double
#define NAMED(name) name##_double
#include "tours/held_karp_kernel.h"
#undef REAL
#undef NAMED

#define REAL float
#define NAMED(name) name##_float
#include "tours/held_karp_kernel.h"

SIMD_VARIANTS(fill_double, (int stop_count, DoubleDistances between, double *table),
              (stop_count, between, table));
SIMD_VARIANTS(fill_float, (int stop_count, FloatDistances between, float *table),
              (stop_count, between, table));

void held_karp_double(SimdLevel level, int stop_count, DoubleDistances between, double *table) {
    fill_double_variants[level](stop_count, between, table);
}

void held_karp_float(SimdLevel level, int stop_count, FloatDistances between, float *table) {
    fill_float_variants[level](stop_count, between, table);
}
