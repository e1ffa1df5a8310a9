/* Common causes: a hidden wind or water level that many edges depend on. Given the states of the
 * causes, edges are independent. */
#pragma once

#include "graph/graph.h"

/* Copies the name and the weights, which must sum to 1. */
Status graph_add_cause(Graph *graph, Cause cause, Error *error);

/* NO_CAUSE if there is none of that name. */
int graph_find_cause(const Graph *graph, const char *name);

/* Ties an edge to a cause, with a chance for each of its states, and sets its overall chance. */
Status graph_tie_edge(Graph *graph, int edge, int cause, const double *p_given, int count,
                      Error *error);

/* Whether any stochastic edge has a cause. */
bool graph_has_causes(const Graph *graph);

/* A graph that borrows all but its edges from another, and has no causes: each edge keeps its
 * overall chance, which the caller may then change. Release it with free(view.edges.items). */
Status graph_view_independent(const Graph *graph, Graph *view, Error *error);
