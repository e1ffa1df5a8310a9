#include "graph/graph.h"

#include "graph/causes.h"

/* Keeps any sum of lengths far from overflow, in single precision too. */
static const double longest_edge_m = 1e12;
/* The bounds allow for single precision's relative error, which holds only above 1e-38. This leaves
 * room to multiply by chances, and is below what rounding makes of a length of 0. */
static const double shortest_edge_m = 1e-24;
/* A path drawn through the middles of pixels misses its nodes by less than a pixel. */
static const double path_tolerance_m = 10;

const char *const edge_kind_names[3] = {"plain", "pinch", "windy"};

Status graph_create(Graph **graph, Error *error) {
    *graph = NEW(Graph, 1);
    return *graph ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status copy_sites(const Graph *graph, Graph *copy, Error *error) {
    copy->start = graph->start;
    copy->has_positions = graph->has_positions;
    copy->epsg = graph->epsg;
    copy->simulated = graph->simulated;
    for (int i = 0; i < graph->nodes.count; i++)
        TRY(graph_add_node(copy, graph->nodes.items[i], error));
    for (int i = 0; i < graph->targets.count; i++)
        TRY(graph_add_target(copy, graph->targets.items[i], error));
    return PCCTP_OK;
}

static Status copy_all(const Graph *graph, Graph *copy, Error *error) {
    TRY(copy_sites(graph, copy, error));
    for (int i = 0; i < graph->causes.count; i++)
        TRY(graph_add_cause(copy, graph->causes.items[i], error));
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        TRY(graph_add_edge(copy, *edge, error));
        if (edge->p_given)
            TRY(graph_tie_edge(copy, i, edge->cause, edge->p_given,
                               graph->causes.items[edge->cause].state_count, error));
    }
    return graph->forecast ? graph_copy(graph->forecast, &copy->forecast, error) : PCCTP_OK;
}

static Status copy_by(Status (*fill)(const Graph *, Graph *, Error *), const Graph *graph,
                      Graph **copy, Error *error) {
    TRY(graph_create(copy, error));
    Status status = fill(graph, *copy, error);
    if (status != PCCTP_OK) {
        graph_free(*copy);
        *copy = NULL;
    }
    return status;
}

Status graph_copy(const Graph *graph, Graph **copy, Error *error) {
    return copy_by(copy_all, graph, copy, error);
}

Status graph_copy_sites(const Graph *graph, Graph **copy, Error *error) {
    return copy_by(copy_sites, graph, copy, error);
}

void graph_free(Graph *graph) {
    if (!graph)
        return;
    free(graph->nodes.items);
    free(graph->edges.items);
    free(graph->targets.items);
    free(graph->causes.items);
    graph_free(graph->forecast);
    arena_free(&graph->arena);
    free(graph);
}

Status graph_add_node(Graph *graph, Node node, Error *error) {
    if (graph->nodes.count == GRAPH_MOST_NODES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d nodes", GRAPH_MOST_NODES);
    Node kept = node;
    kept.id_is_number |= !node.id;
    kept.id = node.id ? arena_format(&graph->arena, "%s", node.id)
                      : arena_format(&graph->arena, "%d", graph->nodes.count);
    kept.name = node.name ? arena_format(&graph->arena, "%s", node.name) : NULL;
    if (!kept.id || (node.name && !kept.name) || !ARRAY_PUSH(&graph->nodes, kept))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static Status check_node(const Graph *graph, int node, Error *error) {
    if (node < 0 || node >= graph->nodes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no node %d", node);
    return PCCTP_OK;
}

Status graph_add_edge(Graph *graph, Edge edge, Error *error) {
    if (graph->edges.count == GRAPH_MOST_EDGES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d edges", GRAPH_MOST_EDGES);
    TRY(check_node(graph, edge.u, error));
    TRY(check_node(graph, edge.v, error));
    if (!(edge.length_m >= 0 && edge.length_m <= longest_edge_m))
        return FAIL(error, PCCTP_BAD_INPUT, "the length is %g, but must be from 0 to %g",
                    edge.length_m, longest_edge_m);
    if (edge.length_m > 0 && edge.length_m < shortest_edge_m)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the length is %g, too small to compute with; it must be 0, or at least %g",
                    edge.length_m, shortest_edge_m);
    if (!(edge.p_blocked >= 0 && edge.p_blocked <= 1))
        return FAIL(error, PCCTP_BAD_INPUT, "the probability is %g, but must be from 0 to 1",
                    edge.p_blocked);
    edge.p_given = NULL;
    edge.path = arena_copy(&graph->arena, edge.path, sizeof(Point) * (size_t)edge.path_count);
    return edge.path && ARRAY_PUSH(&graph->edges, edge) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status graph_add_target(Graph *graph, int node, Error *error) {
    TRY(check_node(graph, node, error));
    if (graph_is_target(graph, node) || ARRAY_PUSH(&graph->targets, node))
        return PCCTP_OK;
    return FAIL_NO_MEMORY(error);
}

Status graph_check_paths(const Graph *graph, Error *error) {
    for (int i = 0; graph->has_positions && i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        if (edge->path_count == 0)
            continue;
        Point first = edge->path[0], last = edge->path[edge->path_count - 1];
        Point u = graph->nodes.items[edge->u].position, v = graph->nodes.items[edge->v].position;
        double miss_m = fmin(fmax(point_distance(first, u), point_distance(last, v)),
                             fmax(point_distance(first, v), point_distance(last, u)));
        if (!(miss_m <= path_tolerance_m))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "edge %d, from %.60s to %.60s: its \"path\" ends %.4g m from its node's "
                        "\"pos\", and may miss it by %g m at most",
                        i, graph_node_label(graph, edge->u), graph_node_label(graph, edge->v),
                        miss_m, path_tolerance_m);
    }
    return PCCTP_OK;
}

bool graph_is_target(const Graph *graph, int node) {
    for (int i = 0; i < graph->targets.count; i++)
        if (graph->targets.items[i] == node)
            return true;
    return false;
}

const char *graph_node_label(const Graph *graph, int node) {
    const Node *found = &graph->nodes.items[node];
    return found->name ? found->name : found->id;
}

int graph_count_stochastic_of_kind(const Graph *graph, EdgeKind kind) {
    int count = 0;
    for (int i = 0; i < graph->edges.count; i++)
        count += edge_is_stochastic(&graph->edges.items[i]) && graph->edges.items[i].kind == kind;
    return count;
}

int graph_count_stochastic(const Graph *graph) {
    int count = 0;
    for (int i = 0; i < graph->edges.count; i++)
        count += edge_is_stochastic(&graph->edges.items[i]);
    return count;
}
