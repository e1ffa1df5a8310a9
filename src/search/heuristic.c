#include "search/heuristic.h"

#include <string.h>

#include "search/bound.h"

static double estimate_nothing(void *context, State state) {
    (void)context, (void)state;
    return 0;
}

static Status no_heuristic(TourFinder *finder, Budget budget, Heuristic *heuristic, Error *error) {
    (void)finder, (void)budget, (void)error;
    *heuristic = (Heuristic){.estimate_m = estimate_nothing};
    return PCCTP_OK;
}

typedef struct {
    Places places;
    TourCache *tours;
} Hindsight;

static double estimate_by_hindsight(void *context, State state) {
    Hindsight *hindsight = context;
    Estimate estimate;
    bound_estimate(&hindsight->places, hindsight->tours, (Stop){0}, state, NULL, 0, &estimate);
    return estimate.state_m;
}

static void release_hindsight(void *context) {
    Hindsight *hindsight = context;
    tour_cache_free(hindsight->tours);
    places_free(&hindsight->places);
    free(hindsight);
}

static Status hindsight_heuristic(TourFinder *finder, Budget budget, Heuristic *heuristic,
                                  Error *error) {
    Hindsight *hindsight = NEW(Hindsight, 1);
    *heuristic = (Heuristic){estimate_by_hindsight, release_hindsight, hindsight};
    if (!hindsight)
        return FAIL_NO_MEMORY(error);
    TRY(places_init(&hindsight->places, tour_finder_problem(finder), error));
    return tour_cache_create(&hindsight->places, budget.bytes, &hindsight->tours, error);
}

Status heuristic_find(const char *name, HeuristicMaker **maker, Error *error) {
    static const struct {
        const char *name;
        HeuristicMaker *maker;
    } heuristics[] = {{"none", no_heuristic},
                      {"critical", critical_edge_heuristic},
                      {"hindsight", hindsight_heuristic}};
    for (int i = 0; i < COUNT_OF(heuristics); i++) {
        *maker = heuristics[i].maker;
        if (strcmp(name, heuristics[i].name) == 0)
            return PCCTP_OK;
    }
    return FAIL(error, PCCTP_BAD_INPUT,
                "unknown bound '%s'; use none, critical, hindsight, or a plug-in's .so file", name);
}
