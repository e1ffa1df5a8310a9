/* Shortest paths to one node (Dijkstra). */
#pragma once

#include "graph/problem.h"

/* Both arrays are by node, and belong to the caller. */
typedef struct {
    double *distance_m; /* infinite where there is no path */
    int *first_edge;    /* of the path from that node; NO_EDGE at the root, or without a path */
} PathTree;

bool path_tree_allocate(const Problem *problem, Arena *arena, PathTree *tree);

/* Avoids the `closed` edges. If `barriers` is not NULL, paths may begin on the nodes that it marks
 * but not pass through them. Returns the stochastic edges in the tree. O(E log V). */
EdgeSet path_tree_grow(const Problem *problem, int root, EdgeSet closed, const bool *barriers,
                       PathTree *tree);
