#include "roadmap/nested.h"

#include "graph/causes.h"

static bool is_nested(const Edge *edge, EdgeKind kind) {
    return edge->kind == kind && edge_is_stochastic(edge);
}

static int compare_chances(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* In ascending order; returns how many. */
static int list_distinct_chances(const Graph *graph, EdgeKind kind, double *chances) {
    int count = 0, distinct = 0;
    for (int i = 0; i < graph->edges.count; i++)
        if (is_nested(&graph->edges.items[i], kind))
            chances[count++] = graph->edges.items[i].p_blocked;
    qsort(chances, (size_t)count, sizeof *chances, compare_chances);
    for (int i = 0; i < count; i++)
        if (i == 0 || chances[i] > chances[distinct - 1])
            chances[distinct++] = chances[i];
    return distinct;
}

static Status tie_edges(Graph *graph, EdgeKind kind, Cause cause, const double *bounds,
                        Error *error) {
    TRY(graph_add_cause(graph, cause, error));
    for (int i = 0; i < graph->edges.count; i++) {
        Edge *edge = &graph->edges.items[i];
        if (!is_nested(edge, kind))
            continue;
        double p_blocked = edge->p_blocked, p_given[NESTED_MOST_STATES];
        for (int state = 0; state < cause.state_count; state++)
            p_given[state] = fmin(fmax((p_blocked - bounds[state]) / cause.weights[state], 0), 1);
        TRY(graph_tie_edge(graph, i, graph->causes.count - 1, p_given, cause.state_count, error));
        edge->p_blocked = p_blocked; /* without the rounding of a sum */
    }
    return PCCTP_OK;
}

Status nest_edges(Graph *graph, EdgeKind kind, const char *cause_name, Error *error) {
    double *chances = NEW(double, graph->edges.count);
    if (!chances)
        return FAIL_NO_MEMORY(error);
    int distinct = list_distinct_chances(graph, kind, chances);
    int state_count = distinct < NESTED_MOST_STATES ? distinct + 1 : NESTED_MOST_STATES;
    double bounds[NESTED_MOST_STATES + 1] = {0}, weights[NESTED_MOST_STATES];
    for (int end = 1; end <= state_count; end++) {
        bounds[end] = end < state_count ? chances[end * distinct / (state_count - 1) - 1] : 1;
        weights[end - 1] = bounds[end] - bounds[end - 1];
    }
    free(chances);
    return distinct > 0
               ? tie_edges(graph, kind, (Cause){cause_name, weights, state_count}, bounds, error)
               : PCCTP_OK;
}
