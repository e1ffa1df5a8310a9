/* What a recorded wind does to windy paths. */
#pragma once

#include "graph/graph.h"
#include "roadmap/network.h"
#include "wind/fetch.h"
#include "wind/record.h"

#define WIND_CAUSE "wind"

/* The longest fetch from each direction, anywhere on the exposed part of a path. */
typedef struct Exposure {
    double fetch_m[WIND_DIRECTIONS];
    bool runs_off_mask;
} Exposure;

Exposure exposure_measure(const Waters *waters, const FetchIndex *index, const SafePath *path,
                          double beyond_mask_m);

/* Whether some of the climate's hours block the path, and whether some do not. */
typedef struct {
    bool may_block, may_open;
} Prospect;

Prospect exposure_prospect(const Exposure *exposure, const Climate *climate);

/* Sets the edge's chance. If that is neither 0 nor 1, ties it to the wind, which the first such
 * edge adds to the graph. */
Status exposure_tie_edge(const Exposure *exposure, const Climate *climate, Graph *graph, int edge,
                         Error *error);
