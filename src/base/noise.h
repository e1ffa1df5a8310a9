/* Smooth random fields over the plane, the same on every machine. */
#pragma once

#include <math.h>

#include "base/random.h"

static inline double noise_at_corner(uint64_t seed, int64_t column, int64_t row) {
    uint64_t bits = hash_mix(seed + (uint64_t)column * 0x9e3779b97f4a7c15U +
                             (uint64_t)row * 0xc2b2ae3d27d4eb4fU);
    return (double)(int32_t)(bits >> 32) * 0x1p-31;
}

/* Value noise with mean 0 and deviation 1, whose features are about one unit across. */
static inline double noise_at(uint64_t seed, double x, double y) {
    const double deviation = 0.429; /* of corners uniform in [-1, 1], blended as below */
    int64_t column = (int64_t)x - (x < 0), row = (int64_t)y - (y < 0);
    double across = x - (double)column, down = y - (double)row;
    across *= across * (3 - 2 * across);
    down *= down * (3 - 2 * down);
    double top = noise_at_corner(seed, column, row) * (1 - across) +
                 noise_at_corner(seed, column + 1, row) * across;
    double bottom = noise_at_corner(seed, column, row + 1) * (1 - across) +
                    noise_at_corner(seed, column + 1, row + 1) * across;
    return (top * (1 - down) + bottom * down) * (1 / deviation);
}

/* The same with finer detail laid over it at a slant, which hides the lattice. */
static inline double noise_rough_at(uint64_t seed, double x, double y) {
    return 0.9 * noise_at(seed, x, y) + 0.436 * noise_at(~seed, 2.4 * x + y, 2.4 * y - x);
}
