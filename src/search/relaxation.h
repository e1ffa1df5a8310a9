/* Distances between places in one imagined world, in single precision, for bounds. */
#pragma once

#include "base/simd.h"
#include "search/places.h"

enum {
    PLACE_LANES = 16,
    MOST_COLUMNS = (MOST_PLACES + PLACE_LANES - 1) / PLACE_LANES * PLACE_LANES
};

/* 0 if a path needs no passage. Else one more than twice the first passage on it, plus the end of
 * that passage by which the path goes on. */
typedef uint32_t Step;

/* Square matrices by place, with rows of `columns` entries. */
typedef struct {
    const Places *places;
    SimdLevel simd;
    int columns;
    float *safe_m;
    float *distance_m;
    Step *steps; /* the first on the path from the column's place to the row's */
} Relaxation;

/* False if memory runs out. */
bool relaxation_init(Relaxation *relaxation, const Places *places, Arena *arena);

/* The world without the `closed` passages, in which the `tolled` ones cost their toll as well. */
void relaxation_measure(Relaxation *relaxation, PassageSet closed, PassageSet tolled);

/* The passages on the path from a place, by one row of steps. */
static inline PassageSet steps_passages(const Places *places, const Step *row, int place) {
    PassageSet passages = 0;
    for (Step step; (step = row[place]);) {
        int index = (int)(step - 1) / 2;
        /* Rounding can make a circle of very short passages; then any might be on the path. */
        if (passages_have(passages, index))
            return places->all;
        passages |= passage_bit(index);
        place = places->passages[index].ends[(step - 1) % 2];
    }
    return passages;
}

/* Half of what failed attempts cost on average for each one that succeeds; see bound.c. */
static inline double passage_toll_m(const Places *places, int index) {
    const Passage *passage = &places->passages[index];
    return passage->length_m * chances_failures_per_success(passage->chances) / 2;
}
