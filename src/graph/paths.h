/* Shortest paths to one node (Dijkstra). */
#pragma once

#include "graph/problem.h"

/* How long an edge counts as. One that is known to be blocked is no edge at all. */
typedef struct {
    const Problem *problem;
    const Knowledge *known;
    const double *surcharge_m; /* by stochastic edge, while it is ambiguous; NULL for none */
} Metric;

/* Both arrays are by node, and belong to the caller. */
typedef struct {
    double *distance_m; /* infinite where there is no path */
    int *first_edge;    /* of the path from that node; NO_EDGE at the root, or without a path */
} PathTree;

bool path_tree_allocate(const Problem *problem, Arena *arena, PathTree *tree);

/* If `barriers` is not NULL, paths may begin on the nodes that it marks but not pass through them.
 * O(E log V). */
void path_tree_grow(Metric metric, int root, const bool *barriers, PathTree *tree);

/* Brings a tree up to date after the given stochastic edges have changed their lengths, in time
 * that follows the part of the tree that changes. The result is what path_tree_grow would give, as
 * long as every edge is long enough to change any distance that it is added to. */
void path_tree_repair(Metric metric, const int *changed, int changed_count, PathTree *tree);
