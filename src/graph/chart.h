/* What a boat can work out on board: exact distances and tours over the graph without some
 * `closed` edges. Closing only the edges known to be blocked gives the optimistic ones.
 *
 * Answers are cached for the latest `closed`, so ask in depth-first order. They never depend on
 * earlier questions. */
#pragma once

#include "graph/problem.h"

typedef struct Chart Chart;

/* The chart holds the graph's Problem; the graph must outlive it. */
Status chart_create(const Graph *graph, Chart **chart, Error *error);
void chart_free(Chart *chart);
const Problem *chart_problem(const Chart *chart);

/* Infinite, and NO_EDGE, where there is no path. */
double chart_distance_m(Chart *chart, EdgeSet closed, int from, int to);
int chart_next_edge(Chart *chart, EdgeSet closed, int from, int to);

/* The nearest of the targets, the lowest on a tie; the start if there are none. */
int chart_nearest(Chart *chart, EdgeSet closed, int from, TargetSet targets);

/* The shortest walk through all the targets to the start, and the node to make for on it: among
 * first targets within a relative 1e-9 of the best, the nearest and then the lowest. */
double chart_tour_m(Chart *chart, EdgeSet closed, int from, TargetSet targets);
int chart_tour_goal(Chart *chart, EdgeSet closed, int from, TargetSet targets);

/* The stochastic edges on a walk of length chart_tour_m, which must be finite. */
EdgeSet chart_tour_edges(Chart *chart, EdgeSet closed, int from, TargetSet targets);
