/* A common cause for where there is no record: one hidden number u, uniform from 0 to 1, blocks
 * each edge whose chance is above it. The cause's states are intervals of u. */
#pragma once

#include "graph/graph.h"

enum { NESTED_MOST_STATES = 64 };

/* Ties the stochastic edges of a kind, if there are any, to a new cause. Each keeps its chance.
 * Where there are too many different chances to end an interval at each, an edge is blocked with
 * the share of an interval that lies below its chance. */
Status nest_edges(Graph *graph, EdgeKind kind, const char *cause_name, Error *error);
