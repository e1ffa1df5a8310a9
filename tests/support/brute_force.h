/* The problem's rules, solved by value iteration over single edges. Shares no code with the product
 * beyond the Graph itself. */
#pragma once

#include "graph/graph.h"

enum { BRUTE_MOST_NODES = 12 };

/* Targets are given as sets of nodes, and edges as sets of stochastic edges. */
typedef struct BruteForce BruteForce;

BruteForce *brute_force_create(const Graph *graph);
void brute_force_free(BruteForce *brute);

double brute_force_cost_m(BruteForce *brute, int node, unsigned unvisited, unsigned open,
                          unsigned blocked);
double brute_force_optimum_m(BruteForce *brute);
double brute_force_privileged_m(BruteForce *brute, unsigned world);

double world_chance(const Graph *graph, unsigned world);
