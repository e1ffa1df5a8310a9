#include "search/heuristic.h"

#include <string.h>

#include "search/bound.h"

static double estimate_nothing(void *context, SearchState state) {
    (void)context, (void)state;
    return 0;
}

static Status no_heuristic(const Places *places, TourFinder *finder, Budget budget,
                           Heuristic *heuristic, Error *error) {
    (void)places, (void)finder, (void)budget, (void)error;
    *heuristic = (Heuristic){.estimate_m = estimate_nothing};
    return PCCTP_OK;
}

static double estimate_by_hindsight(void *bound, SearchState state) {
    Estimate estimate;
    hindsight_bound.estimate(bound, &(BoundQuestion){.state = state}, &estimate);
    return estimate.state_m;
}

static Status hindsight_heuristic(const Places *places, TourFinder *finder, Budget budget,
                                  Heuristic *heuristic, Error *error) {
    (void)finder;
    *heuristic = (Heuristic){estimate_by_hindsight, hindsight_bound.release, NULL};
    return hindsight_bound.create(places, budget.bytes, &heuristic->context, error);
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
