/* Disjoint sets of the numbers from 0, each named by its lowest member. */
#pragma once

#include "base/array.h"

/* Each number alone, or NULL when memory runs out. Release it with free. */
static inline int *partition_create(int count) {
    int *parents = NEW(int, count);
    for (int i = 0; parents && i < count; i++)
        parents[i] = i;
    return parents;
}

static inline int partition_find(int *parents, int member) {
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* False if the two were in one set already. */
static inline bool partition_join(int *parents, int one, int other) {
    int a = partition_find(parents, one), b = partition_find(parents, other);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}
