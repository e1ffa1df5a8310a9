/* Distances between places in one imagined world, in single precision, for bounds. */
#pragma once

#include "base/simd.h"
#include "search/places.h"

enum {
    PLACE_LANES = 16,
    MOST_COLUMNS = (MOST_PLACES + PLACE_LANES - 1) / PLACE_LANES * PLACE_LANES
};

/* Square matrices by place, with rows of `columns` entries. */
typedef struct {
    const Places *places;
    SimdLevel simd;
    int columns;
    float *safe_m;
    float *distance_m;
    EdgeSet *passages; /* on each shortest path */
} Relaxation;

/* False if memory runs out. */
bool relaxation_init(Relaxation *relaxation, const Places *places, Arena *arena);

/* The world without the `closed` passages, in which the `tolled` ones cost their toll as well. */
void relaxation_measure(Relaxation *relaxation, EdgeSet closed, EdgeSet tolled);

/* Half of what failed attempts cost on average for each one that succeeds; see bound.c. */
static inline double passage_toll_m(const Places *places, int index) {
    Chances chances = world_chances(places->problem, (State){0}, index);
    return places->passages[index].length_m * chances_failures_per_success(chances) / 2;
}
