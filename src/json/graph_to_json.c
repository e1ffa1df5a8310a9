/* Written by hand rather than through jansson, which prints 0.1 as 0.10000000000000001. */
#include "base/file.h"
#include "json/causes_json.h"
#include "json/graph_json.h"
#include "json/json.h"

static void add_id(const Graph *graph, int index, Text *out) {
    const Node *node = &graph->nodes.items[index];
    if (node->id_is_number)
        text_add(out, node->id);
    else
        json_add_string(out, node->id);
}

static void add_point(Point point, Text *out) {
    text_add(out, "[");
    text_add_real(out, point.x);
    text_add(out, ", ");
    text_add_real(out, point.y);
    text_add(out, "]");
}

static void add_attributes(const Graph *graph, Text *out) {
    text_format(out, "{\"pcctp_graph\": %d, \"start\": ", graph_json_version(graph));
    add_id(graph, graph->start, out);
    text_add(out, ", \"targets\": [");
    for (int i = 0; i < graph->targets.count; i++) {
        text_add(out, i > 0 ? ", " : "");
        add_id(graph, graph->targets.items[i], out);
    }
    text_format(out, "], \"simulated\": %s", graph->simulated ? "true" : "false");
    if (graph->epsg)
        text_format(out, ", \"epsg\": %d", graph->epsg);
    if (graph->causes.count > 0) {
        text_add(out, ", ");
        causes_to_json(graph, out);
    }
    if (graph->forecast) {
        text_add(out, ", \"forecast\": {");
        causes_to_json(graph->forecast, out);
        text_add(out, "}");
    }
    text_add(out, "}");
}

static void add_node(const Graph *graph, int index, Text *out) {
    const Node *node = &graph->nodes.items[index];
    text_add(out, "{\"id\": ");
    add_id(graph, index, out);
    if (node->name) {
        text_add(out, ", \"name\": ");
        json_add_string(out, node->name);
    }
    if (graph->has_positions) {
        text_add(out, ", \"pos\": ");
        add_point(node->position, out);
    }
    text_add(out, "}");
}

static void add_edge(const Graph *graph, const Edge *edge, Text *out) {
    text_add(out, "{\"source\": ");
    add_id(graph, edge->u, out);
    text_add(out, ", \"target\": ");
    add_id(graph, edge->v, out);
    text_add(out, ", \"weight\": ");
    text_add_real(out, edge->length_m);
    if (edge->p_blocked > 0) {
        text_add(out, ", \"p\": ");
        text_add_real(out, edge->p_blocked);
    }
    edge_cause_to_json(graph, edge, out);
    const Edge *forecast =
        graph->forecast ? &graph->forecast->edges.items[edge - graph->edges.items] : NULL;
    if (forecast && (forecast->p_given || forecast->p_blocked != edge->p_blocked)) {
        text_add(out, ", \"forecast\": {\"p\": ");
        text_add_real(out, forecast->p_blocked);
        edge_cause_to_json(graph->forecast, forecast, out);
        text_add(out, "}");
    }
    if (edge->kind != EDGE_PLAIN)
        text_format(out, ", \"kind\": \"%s\"", edge_kind_names[edge->kind]);
    for (int i = 0; i < edge->path_count; i++) {
        text_add(out, i > 0 ? ", " : ", \"path\": [");
        add_point(edge->path[i], out);
    }
    text_add(out, edge->path_count > 0 ? "]}" : "}");
}

void graph_format(const Graph *graph, Text *out) {
    text_add(out, "{\"directed\": false, \"multigraph\": true,\n \"graph\": ");
    add_attributes(graph, out);
    text_add(out, ",\n \"nodes\": [");
    for (int i = 0; i < graph->nodes.count; i++) {
        text_add(out, i > 0 ? ",\n  " : "\n  ");
        add_node(graph, i, out);
    }
    text_add(out, "],\n \"links\": [");
    for (int i = 0; i < graph->edges.count; i++) {
        text_add(out, i > 0 ? ",\n  " : "\n  ");
        add_edge(graph, &graph->edges.items[i], out);
    }
    text_add(out, "]}\n");
}

Status graph_write(const Graph *graph, const char *path, Error *error) {
    Text text = {0};
    graph_format(graph, &text);
    Status status = file_write_text(path, &text, error);
    text_free(&text);
    return status;
}
