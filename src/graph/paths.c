#include "graph/paths.h"

#include <string.h>

enum { NOT_WAITING = -1 };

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
    frontier->position[nearest] = NOT_WAITING;
    return nearest;
}

bool path_tree_allocate(const Problem *problem, Arena *arena, PathTree *tree) {
    tree->distance_m = ARENA_NEW(arena, double, problem->graph->nodes.count);
    tree->first_edge = ARENA_NEW(arena, int, problem->graph->nodes.count);
    return tree->distance_m && tree->first_edge;
}

static void frontier_init(Frontier *frontier, const Problem *problem, const PathTree *tree) {
    frontier->distance_m = tree->distance_m;
    frontier->count = 0;
    for (int node = 0; node < problem->graph->nodes.count; node++)
        frontier->position[node] = NOT_WAITING;
}

static void reach(Frontier *frontier, PathTree *tree, int node, double distance_m, int edge) {
    tree->distance_m[node] = distance_m;
    tree->first_edge[node] = edge;
    int position = frontier->position[node];
    sift_up(frontier, node, position == NOT_WAITING ? frontier->count++ : position);
}

static double length_of(Metric metric, const Arc *arc) {
    if (arc->stochastic == NOT_STOCHASTIC)
        return arc->length_m;
    if (edges_has(&metric.known->blocked, arc->stochastic))
        return INFINITY;
    bool charged = metric.surcharge_m && !edges_has(&metric.known->open, arc->stochastic);
    return arc->length_m + (charged ? metric.surcharge_m[arc->stochastic] : 0);
}

void path_tree_grow(Metric metric, int root, const bool *barriers, PathTree *tree) {
    const Problem *problem = metric.problem;
    double *distance_m = tree->distance_m;
    int node_count = problem->graph->nodes.count;
    for (int node = 0; node < node_count; node++) {
        distance_m[node] = INFINITY;
        tree->first_edge[node] = NO_EDGE;
    }
    Frontier frontier;
    frontier_init(&frontier, problem, tree);
    reach(&frontier, tree, root, 0, NO_EDGE);
    while (frontier.count > 0) {
        int node = pop_nearest(&frontier);
        if (node != root && barriers && barriers[node])
            continue;
        const Arc *end = &problem->arcs[problem->first_arc[node + 1]];
        for (const Arc *arc = &problem->arcs[problem->first_arc[node]]; arc < end; arc++) {
            if (distance_m[node] + arc->length_m >= distance_m[arc->to])
                continue;
            double through_m = distance_m[node] + length_of(metric, arc);
            if (through_m < distance_m[arc->to])
                reach(&frontier, tree, arc->to, through_m, arc->edge);
        }
    }
    problem_spend(problem, 30 * node_count + problem->first_arc[node_count]);
}

typedef struct {
    Metric metric;
    PathTree *tree;
    Frontier frontier;
} Repair;

static int parent_of(const Repair *repair, int node) {
    const Edge *edges = repair->metric.problem->graph->edges.items;
    return edge_other_end(&edges[repair->tree->first_edge[node]], node);
}

/* Offers `node` the way along an edge to `parent`. A tie goes to the way that path_tree_grow would
 * have met first. */
static inline void offer(Repair *repair, int node, int parent, const Arc *arc) {
    PathTree *tree = repair->tree;
    if (tree->distance_m[parent] + arc->length_m > tree->distance_m[node])
        return;
    double through_m = tree->distance_m[parent] + length_of(repair->metric, arc);
    if (through_m < tree->distance_m[node]) {
        reach(&repair->frontier, tree, node, through_m, arc->edge);
    } else if (through_m == tree->distance_m[node] && isfinite(through_m)) {
        int rival = parent_of(repair, node);
        if (parent == rival ? arc->edge < tree->first_edge[node]
                            : precedes(&repair->frontier, parent, rival))
            tree->first_edge[node] = arc->edge;
    }
}

static Arc arc_of(const Problem *problem, int index) {
    int edge = problem->stochastic[index].edge;
    return (Arc){.stochastic = (int16_t)index, edge, problem->graph->edges.items[edge].length_m};
}

typedef enum { UNDECIDED, ATTACHED, DETACHED } Attachment;

static Attachment decide(const Repair *repair, uint8_t *attachments, int node) {
    if (attachments[node] == UNDECIDED)
        attachments[node] = repair->tree->first_edge[node] == NO_EDGE
                                ? ATTACHED
                                : (uint8_t)decide(repair, attachments, parent_of(repair, node));
    return attachments[node];
}

/* Lists the nodes whose paths use an edge that has grown longer; returns their number. */
static int list_detached(const Repair *repair, const int *changed, int changed_count,
                         int16_t *detached) {
    const Problem *problem = repair->metric.problem;
    const PathTree *tree = repair->tree;
    int node_count = problem->graph->nodes.count, count = 0;
    uint8_t attachments[GRAPH_MOST_NODES];
    memset(attachments, UNDECIDED, (size_t)node_count);
    bool any = false;
    for (int i = 0; i < changed_count; i++) {
        Arc arc = arc_of(problem, changed[i]);
        const Edge *edge = &problem->graph->edges.items[arc.edge];
        int child = tree->first_edge[edge->u] == arc.edge ? edge->u : edge->v;
        if (tree->first_edge[child] == arc.edge &&
            tree->distance_m[parent_of(repair, child)] + length_of(repair->metric, &arc) >
                tree->distance_m[child]) {
            attachments[child] = DETACHED;
            any = true;
        }
    }
    for (int node = 0; any && node < node_count; node++)
        if (decide(repair, attachments, node) == DETACHED)
            detached[count++] = (int16_t)node;
    problem_spend(problem, 30 + 15 * changed_count + (any ? 4 * node_count : 0));
    return count;
}

void path_tree_repair(Metric metric, const int *changed, int changed_count, PathTree *tree) {
    const Problem *problem = metric.problem;
    Repair repair;
    repair.metric = metric;
    repair.tree = tree;
    frontier_init(&repair.frontier, problem, tree);
    int16_t detached[GRAPH_MOST_NODES];
    int detached_count = list_detached(&repair, changed, changed_count, detached);
    for (int i = 0; i < detached_count; i++) {
        tree->distance_m[detached[i]] = INFINITY;
        tree->first_edge[detached[i]] = NO_EDGE;
    }
    const int *first = problem->first_arc;
    for (int i = 0; i < detached_count; i++)
        for (int node = detached[i], arc = first[node]; arc < first[node + 1]; arc++)
            offer(&repair, node, problem->arcs[arc].to, &problem->arcs[arc]);
    for (int i = 0; i < changed_count; i++) {
        Arc arc = arc_of(problem, changed[i]);
        const Edge *edge = &problem->graph->edges.items[arc.edge];
        if (edge->u == edge->v)
            continue;
        offer(&repair, edge->u, edge->v, &arc);
        offer(&repair, edge->v, edge->u, &arc);
    }
    while (repair.frontier.count > 0) {
        int node = pop_nearest(&repair.frontier);
        for (int arc = first[node]; arc < first[node + 1]; arc++)
            offer(&repair, problem->arcs[arc].to, node, &problem->arcs[arc]);
        problem_spend(problem, 30 + 3 * (first[node + 1] - first[node]));
    }
}
