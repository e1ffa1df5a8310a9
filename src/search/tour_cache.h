/* The tours behind the hindsight bound: Held-Karp tables, built on demand and cached. */
#pragma once

#include "search/relaxation.h"

/* Places that a tour must visit. Only the first 64 can be among them, which covers all targets. */
typedef uint64_t StopSet;

typedef struct TourCache TourCache;

/* Takes about `budget_bytes`, or less if that much cannot be had. */
Status tour_cache_create(const Places *places, size_t budget_bytes, TourCache **cache,
                         Error *error);
void tour_cache_free(TourCache *cache);

/* How many stops a tour may have, for its table to fit. */
int tour_cache_most_stops(const TourCache *cache);

typedef struct {
    _Alignas(64) float from_m[MOST_COLUMNS]; /* by place: the best walk home through the stops */
    PassageSet passages;                     /* on the walk from the place that was asked about */
} Tour;

/* In the world of relaxation_measure, where `place` can reach every stop. */
void tour_cache_find(TourCache *cache, PassageSet closed, PassageSet tolled, StopSet stops,
                     int place, Tour *tour);
