/* Small graphs for tests: written out, or random and full of awkward cases. */
#pragma once

#include "evaluate/referee.h"

/* Edges as "u-v:length" or "u-v:length:p", targets as numbers; both separated by spaces. Node 0 is
 * the start. */
Graph *graph_from_text(const char *edges, const char *targets);

/* Has parallel edges, loops, lengths of 0, ties, p of 0 and 1, stochastic edges in series, the
 * start as a target and targets that no world reaches, each in a good share of the seeds. */
Graph *random_graph(uint64_t seed, int most_nodes, int most_targets, int most_stochastic);

/* The same; but for an odd seed most stochastic edges get one of two causes, with states of weight
 * 0, chances of 0 and 1, and edges that are open only when others are blocked. */
Graph *random_graph_with_causes(uint64_t seed, int most_nodes, int most_targets,
                                int most_stochastic);

/* Sites at random on open water, every pair joined by an edge that is blocked with up to `most_p`.
 */
Graph *open_water_graph(uint64_t seed, int targets, double most_p);

/* How many random graphs a property test takes: `usual`, or far more with PCCTP_TEST_LONG. */
int property_cases(int usual);

/* A planner that is open and prepared for one graph. */
typedef struct {
    Problem problem;
    SolverOptions options;
    Planner planner;
} Contestant;

void contestant_open(Contestant *contestant, const char *name, const Graph *graph);
void contestant_close(Contestant *contestant);

/* Checks the nodes that a planner passes in one world, as in "0 1 (2) 3 0": a failed attempt shows
 * its far end in brackets. */
void assert_route(const char *name, const Graph *graph, uint64_t world, const char *expected);

/* One mission, in the world that blocks exactly these stochastic edges. `route` starts as zeros. */
Status drive_in_world(Planner *planner, const EdgeSet *world, Route *route, Error *error);
