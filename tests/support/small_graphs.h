/* Small graphs for tests: written out, or random and full of awkward cases. */
#pragma once

#include "evaluate/referee.h"

/* Edges as "u-v:length" or "u-v:length:p", targets as numbers; both separated by spaces. Node 0 is
 * the start. */
Graph *graph_from_text(const char *edges, const char *targets);

/* Has parallel edges, loops, lengths of 0, ties, p of 0 and 1, stochastic edges in series, the
 * start as a target and targets that no world reaches, each in a good share of the seeds. */
Graph *random_graph(uint64_t seed, int most_nodes, int most_targets, int most_stochastic);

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
