/* Small missions, for the tests of policies, the executor and trials. */
#pragma once

#include "mission/executor/options.h"
#include "mission/plan.h"

/* Scattered nodes joined by bent paths, each as long as its edge says. There are parallel edges,
 * and some targets may be out of reach. */
Graph *random_mission_graph(uint64_t seed, int node_count, int stochastic_count);

/* Ties most stochastic edges to one of two causes, with many chances of 0 and 1. Returns the graph.
 */
Graph *with_causes(Graph *graph, uint64_t seed);

/* The optimal plan, which takes over the graph. */
Plan solved_plan(Graph *graph);

/* What the solver has after this many millions of steps; it too takes over the graph. */
Plan cut_short_plan(Graph *graph, double work_limit);

/* Nodes 100 m apart, each pair joined by a short cut that is blocked one time in five, and by 300 m
 * of safe water. The last node is the target. */
Graph *short_cuts_in_series(int count);

ExecutorOptions default_boat(void);
