/* The least expected distance of a forgetful boat; forgetful_bound.c says why that is a bound.
 *
 * Its only state is its place and the stops that it has yet to reach. It may attempt an edge into a
 * stop, or out of a stop that it has just reached, and then it tries the best three in turn. All
 * other edges are open to it, and an edge that it found blocked gets a new chance once it has
 * moved. */
#pragma once

#include "base/simd.h"
#include "search/places.h"

enum { FORGETFUL_LANES = 16, MOST_FORGETFUL_PLACES = 48, MOST_FORGETFUL_STOPS = 13 };

/* Stands for infinity, which a chance of 0 would turn into NaN. */
#define FORGETFUL_NEVER 1e30F

typedef float PlaceRow[MOST_FORGETFUL_PLACES];
typedef PlaceRow PlaceMatrix[MOST_FORGETFUL_PLACES];

/* One graph of places. Ambiguous passages side by side count as one, the best of them all. */
typedef struct {
    int count, home;
    PlaceMatrix sure_m;    /* by a link or an open passage */
    PlaceMatrix length_m;  /* of the ambiguous passage */
    PlaceMatrix p_open;    /* its chance: a multiple of 2^-24, so that 1 - p_open is exact */
    PlaceMatrix retried_m; /* length_m / p_open */
    PlaceMatrix free_m;    /* the shortest path to another place, with every passage open */
    int stop_count;
    int stops[MOST_FORGETFUL_STOPS];
} ForgetfulMap;

size_t forgetful_table_bytes(int place_count, int stop_count);

/* O(2^stops places^2). Every SimdLevel gives the same bits. */
void forgetful_table_fill(SimdLevel simd, const ForgetfulMap *map, float *table);

/* From a place whose ambiguous passages are all untried, with the `subset` of the stops to reach
 * and then home. `opened_from` is NO_PLACE, or the place whose passage to here has just proved
 * open. */
float forgetful_cost_m(const ForgetfulMap *map, const float *table, uint32_t subset, int place,
                       int opened_from);
