/* Places for the nodes of a graph that has none, about as far apart as its edges say. */
#pragma once

#include "graph/graph.h"

enum { LAYOUT_MOST_NODES = 300 };

/* Fills one position for each node. The drawing is wider than tall, with the start to the left. */
Status layout_by_lengths(const Graph *graph, Point *positions, Error *error);
