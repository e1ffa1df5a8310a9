/* Sets of small numbers, as the bits of one word or of several. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#define WORDS_FOR(bit_count) (((bit_count) + 63) / 64)

static inline uint32_t bit(int index) {
    assert(index >= 0 && index < 32);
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

static inline bool bits_has(const uint64_t *words, int index) {
    return words[index >> 6] >> (index & 63) & 1;
}

static inline void bits_add(uint64_t *words, int index) {
    words[index >> 6] |= (uint64_t)1 << (index & 63);
}

static inline void bits_remove(uint64_t *words, int index) {
    words[index >> 6] &= ~((uint64_t)1 << (index & 63));
}

/* The lowest member that is at least `from`, or -1. */
static inline int bits_next(const uint64_t *words, int word_count, int from) {
    uint64_t wanted = ~(uint64_t)0 << (from & 63);
    for (int word = from >> 6; word < word_count; word++, wanted = ~(uint64_t)0)
        if (words[word] & wanted)
            return 64 * word + set_first(words[word] & wanted);
    return -1;
}
