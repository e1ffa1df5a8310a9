/* Smooth random fields over the plane, the same on every machine. They have no branches, so that a
 * loop over points can be vectorised. Coordinates must be below 2^29 in size. */
#pragma once

#include <math.h>

#include "base/random.h"
#include "base/simd.h"

SIMD_INLINE double noise_at_corner(uint64_t corner) {
    return (double)(int32_t)(hash_mix(corner) >> 32) * 0x1p-31;
}

/* Value noise with mean 0 and deviation 1, whose features are about one unit across. */
SIMD_INLINE double noise_at(uint64_t seed, double x, double y) {
    const double deviation = 0.429; /* of corners uniform in [-1, 1], blended as below */
    const uint64_t next_column = 0x9e3779b97f4a7c15U, next_row = 0xc2b2ae3d27d4eb4fU;
    int32_t column = (int32_t)x - (x < 0), row = (int32_t)y - (y < 0);
    uint64_t corner = seed + (uint64_t)column * next_column + (uint64_t)row * next_row;
    double across = x - column, down = y - row;
    across *= across * (3 - 2 * across);
    down *= down * (3 - 2 * down);
    double top =
        noise_at_corner(corner) * (1 - across) + noise_at_corner(corner + next_column) * across;
    double bottom = noise_at_corner(corner + next_row) * (1 - across) +
                    noise_at_corner(corner + next_row + next_column) * across;
    return (top * (1 - down) + bottom * down) * (1 / deviation);
}

/* The same with finer detail laid over it at a slant, which hides the lattice. */
SIMD_INLINE double noise_rough_at(uint64_t seed, double x, double y) {
    return 0.9 * noise_at(seed, x, y) + 0.436 * noise_at(~seed, 2.4 * x + y, 2.4 * y - x);
}
