/* Where the boat is, what is left to do, and what it has learnt. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Bit i stands for target i, or stochastic edge i, of a Problem. */
typedef uint32_t TargetSet;
typedef uint32_t EdgeSet;

typedef struct {
    int node;
    TargetSet remaining; /* neither visited nor given up */
    EdgeSet open, blocked;
} State;

static inline uint32_t bit(int index) {
    return (uint32_t)1 << index;
}

static inline int set_size(uint64_t set) {
    return __builtin_popcountll(set);
}

/* The lowest member of a set that is not empty. */
static inline int set_first(uint64_t set) {
    return __builtin_ctzll(set);
}

/* Removes the lowest member and returns it. */
static inline int set_pop(uint32_t *set) {
    int first = set_first(*set);
    *set &= *set - 1;
    return first;
}

/* `subset` with each member renumbered by its rank in `universe`. */
static inline uint32_t set_ranks(uint64_t subset, uint64_t universe) {
    uint32_t ranks = 0;
    for (; subset; subset &= subset - 1)
        ranks |= bit(set_size(universe & ((subset & -subset) - 1)));
    return ranks;
}
