/* Lower bounds on the expected cost from a state, which guide AO*. */
#pragma once

#include "search/places.h"

/* For one graph. All zeros is safe to free. */
typedef struct {
    /* `state` is at a place (search/places.h), and is not final. */
    double (*estimate_m)(void *context, SearchState state);
    void (*release)(void *context);
    void *context;
} Heuristic;

typedef Status HeuristicMaker(const Places *places, TourFinder *finder, Budget budget,
                              Heuristic *heuristic, Error *error);

/* By name: "none", "critical" (the paper's) or "hindsight". Free the heuristic that a maker gives
 * even after a failure. */
Status heuristic_find(const char *name, HeuristicMaker **maker, Error *error);

HeuristicMaker critical_edge_heuristic;

static inline void heuristic_free(Heuristic *heuristic) {
    if (heuristic->release && heuristic->context)
        heuristic->release(heuristic->context);
}
