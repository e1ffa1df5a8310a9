/* The water level as a common cause, from a record: each of the mask's passes is a state. */
#pragma once

#include "graph/graph.h"
#include "water/mask.h"

#define LEVEL_CAUSE "level"
#define LEVEL_NEEDS_PASSES                                                                         \
    "graph.level = record needs a mask that keeps its passes, as one made from scenes does; "      \
    "without them, set graph.level to nested"

/* Ties the pinch edges of the graph, and of its forecast, to a new cause with as many states as
 * their other causes leave room for. `softening` is the share of an edge's own chance in its chance
 * for a state. A mask without passes is PCCTP_BAD_INPUT. */
Status level_tie_edges(const Mask *mask, double softening, Graph *graph, Error *error);
