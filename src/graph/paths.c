#include "graph/paths.h"

/* A binary heap of nodes by (distance, node), which knows where each node is. The second key makes
 * the tree independent of edges that it does not use. */
typedef struct {
    const double *distance_m;
    int count;
    int16_t nodes[GRAPH_MOST_NODES], position[GRAPH_MOST_NODES];
} Frontier;

static bool precedes(const Frontier *frontier, int a, int b) {
    const double *distance_m = frontier->distance_m;
    return distance_m[a] < distance_m[b] || (distance_m[a] == distance_m[b] && a < b);
}

static void put(Frontier *frontier, int node, int position) {
    frontier->nodes[position] = (int16_t)node;
    frontier->position[node] = (int16_t)position;
}

static void sift_up(Frontier *frontier, int node, int position) {
    while (position > 0 && precedes(frontier, node, frontier->nodes[(position - 1) / 2])) {
        put(frontier, frontier->nodes[(position - 1) / 2], position);
        position = (position - 1) / 2;
    }
    put(frontier, node, position);
}

static int pop_nearest(Frontier *frontier) {
    int nearest = frontier->nodes[0], last = frontier->nodes[--frontier->count], hole = 0;
    for (int child = 1; child < frontier->count; child = 2 * hole + 1) {
        child += child + 1 < frontier->count &&
                 precedes(frontier, frontier->nodes[child + 1], frontier->nodes[child]);
        put(frontier, frontier->nodes[child], hole);
        hole = child;
    }
    sift_up(frontier, last, hole);
    return nearest;
}

bool path_tree_allocate(const Problem *problem, Arena *arena, PathTree *tree) {
    tree->distance_m = ARENA_NEW(arena, double, problem->graph->nodes.count);
    tree->first_edge = ARENA_NEW(arena, int, problem->graph->nodes.count);
    return tree->distance_m && tree->first_edge;
}

EdgeSet path_tree_grow(const Problem *problem, int root, EdgeSet closed, const bool *barriers,
                       PathTree *tree) {
    double *distance_m = tree->distance_m;
    for (int node = 0; node < problem->graph->nodes.count; node++) {
        distance_m[node] = INFINITY;
        tree->first_edge[node] = NO_EDGE;
    }
    distance_m[root] = 0;
    Frontier frontier;
    frontier.distance_m = distance_m;
    frontier.count = 1;
    put(&frontier, root, 0);

    EdgeSet used = 0;
    while (frontier.count > 0) {
        int node = pop_nearest(&frontier);
        if (node != root) {
            used |= problem->edge_bit[tree->first_edge[node]];
            if (barriers && barriers[node])
                continue;
        }
        const Arc *end = &problem->arcs[problem->first_arc[node + 1]];
        for (const Arc *arc = &problem->arcs[problem->first_arc[node]]; arc < end; arc++) {
            double through_m = distance_m[node] + arc->length_m;
            if (through_m >= distance_m[arc->to] || (arc->stochastic & closed))
                continue;
            int position =
                isinf(distance_m[arc->to]) ? frontier.count++ : frontier.position[arc->to];
            distance_m[arc->to] = through_m;
            tree->first_edge[arc->to] = arc->edge;
            sift_up(&frontier, arc->to, position);
        }
    }
    return used;
}
