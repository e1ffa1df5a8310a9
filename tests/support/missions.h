/* Small missions, for the tests of policies, the executor and trials. */
#pragma once

#include "mission/executor/options.h"
#include "mission/plan.h"

/* Scattered nodes joined by bent paths, each as long as its edge says. There are parallel edges,
 * and some targets may be out of reach. */
Graph *random_mission_graph(uint64_t seed, int node_count, int stochastic_count);

/* The optimal plan, which takes over the graph. */
Plan solved_plan(Graph *graph);

ExecutorOptions default_boat(void);
