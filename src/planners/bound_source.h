/* A bound as a user names it: a built-in one, or a plug-in's file. */
#pragma once

#include "planners/plugin.h"
#include "search/heuristic.h"

typedef struct {
    HeuristicMaker *built_in; /* or NULL */
    Plugin plugin;
} BoundSource;

/* Close it even after a failure. */
Status bound_source_open(const char *name, BoundSource *source, Error *error);
Status bound_source_make(const void *bound_source, const Places *places, TourFinder *finder,
                         Budget budget, Heuristic *heuristic, Error *error);
void bound_source_close(BoundSource *source);
