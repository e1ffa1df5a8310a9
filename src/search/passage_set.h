/* Sets of the stochastic edges that a search keeps track of. */
#pragma once

#include "base/bits.h"

enum { MOST_PASSAGES = 128 };

__extension__ typedef unsigned __int128 PassageSet;

static inline PassageSet passage_bit(int index) {
    return (PassageSet)1 << index;
}

static inline bool passages_have(PassageSet set, int index) {
    return (uint64_t)(index < 64 ? set : set >> 64) >> (index & 63) & 1;
}

static inline int passages_count(PassageSet set) {
    return set_size((uint64_t)set) + set_size((uint64_t)(set >> 64));
}

/* Removes the lowest member and returns it. */
static inline int passages_pop(PassageSet *set) {
    int first = (uint64_t)*set ? set_first((uint64_t)*set) : 64 + set_first((uint64_t)(*set >> 64));
    *set &= *set - 1;
    return first;
}
