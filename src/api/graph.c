#include <pcctp/pcctp.h>

#include <string.h>

#include "api/arguments.h"
#include "graph/causes.h"
#include "json/graph_json.h"

Status pcctp_graph_read(const char *path, Graph **graph, Error *error) {
    REQUIRE_FOR_RESULT(graph, path, error);
    return graph_read(path, graph, error);
}

Status pcctp_graph_parse(const char *json, Graph **graph, Error *error) {
    REQUIRE_FOR_RESULT(graph, json, error);
    return graph_parse(json, strlen(json), graph, error);
}

void pcctp_graph_free(Graph *graph) {
    graph_free(graph);
}

Status pcctp_graph_format(const Graph *graph, char **json, Error *error) {
    REQUIRE_FOR_RESULT(json, graph, error);
    Text text = {0};
    graph_format(graph, &text);
    Status status = text_status(&text, error);
    if (status == PCCTP_OK)
        *json = text.data;
    else
        text_free(&text);
    return status;
}

Status pcctp_graph_create(int node_count, int start, Graph **graph, Error *error) {
    REQUIRE_FOR_RESULT(graph, true, error);
    if (start < 0 || start >= node_count)
        return FAIL(error, PCCTP_BAD_INPUT, "the start is %d, which is not one of the %d nodes",
                    start, node_count);
    TRY(graph_create(graph, error));
    (*graph)->start = start;
    Status status = PCCTP_OK;
    for (int i = 0; i < node_count && status == PCCTP_OK; i++)
        status = graph_add_node(*graph, (Node){0}, error);
    if (status != PCCTP_OK) {
        graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

/* A forecast has the same sites and edges as its graph, and only a file can give one. */
static Status check_extensible(const Graph *graph, Error *error) {
    if (graph->forecast)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "a graph with a forecast takes no more targets or edges");
    return PCCTP_OK;
}

Status pcctp_graph_add_target(Graph *graph, int node, Error *error) {
    REQUIRE_GIVEN(graph, error);
    TRY(check_extensible(graph, error));
    return graph_add_target(graph, node, error);
}

Status pcctp_graph_add_edge(Graph *graph, int u, int v, double length_m, double p_blocked,
                            Error *error) {
    REQUIRE_GIVEN(graph, error);
    TRY(check_extensible(graph, error));
    return graph_add_edge(graph, (Edge){u, v, .length_m = length_m, .p_blocked = p_blocked}, error);
}

Status pcctp_graph_add_cause(Graph *graph, const char *name, const double *weights, int state_count,
                             Error *error) {
    REQUIRE_GIVEN(graph && name && weights, error);
    if (state_count < 1 || state_count > MOST_CAUSE_STATES)
        return FAIL(error, PCCTP_BAD_INPUT, "cause \"%s\" has %d states, but must have 1 to %d",
                    name, state_count, MOST_CAUSE_STATES);
    return graph_add_cause(graph, (Cause){name, weights, state_count}, error);
}

Status pcctp_graph_tie_edge(Graph *graph, int edge, int cause, const double *p_given,
                            int state_count, Error *error) {
    REQUIRE_GIVEN(graph && p_given, error);
    if (edge < 0 || edge >= graph->edges.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no edge %d", edge);
    if (cause < 0 || cause >= graph->causes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no cause %d", cause);
    return graph_tie_edge(graph, edge, cause, p_given, state_count, error);
}
