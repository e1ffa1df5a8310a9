/* Hashing, and seeded random numbers that are the same on every machine (SplitMix64). */
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* A bijection that spreads every input bit over the output. */
static inline uint64_t hash_mix(uint64_t value) {
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31);
}

/* The seed of an independent stream, as in seed_for(seed_for(run, lake_id, 0), "wind", 3). */
uint64_t seed_for(uint64_t parent, const char *name, uint64_t index);

/* The stream as it will be after this many draws of random_bits. */
static inline Random random_after(Random random, uint64_t draws) {
    return (Random){random.state + draws * 0x9e3779b97f4a7c15U};
}

static inline uint64_t random_bits(Random *random) {
    *random = random_after(*random, 1);
    return hash_mix(random->state);
}

/* In [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

static inline double random_between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

/* In [0, bound). */
static inline int random_below(Random *random, int bound) {
    return (int)(((random_bits(random) >> 32) * (uint64_t)bound) >> 32);
}

/* Mean 0, deviation 1. */
double random_normal(Random *random);
