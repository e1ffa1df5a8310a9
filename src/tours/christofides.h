/* A tour within 1.5 times the shortest (Christofides 1976), with an exact minimum matching. */
#pragma once

#include "graph/problem.h"

enum { MOST_TOUR_STOPS = MOST_TARGETS_FOR_EXACT_TOURS + 1 };

typedef struct {
    int count;
    double distance_m[MOST_TOUR_STOPS][MOST_TOUR_STOPS]; /* a finite metric */
} Stops;

/* Fills `order` with every stop, stop 0 first. Ties go to the lowest stop. */
Status christofides_tour(const Stops *stops, int order[MOST_TOUR_STOPS], Error *error);
