/* Graphs as NetworkX node-link JSON. docs/formats/graph.md gives the fields. */
#pragma once

#include <jansson.h>

#include "base/text.h"
#include "graph/graph.h"

/* A graph is version 1 unless it has causes or a forecast, which a reader of that would ignore. */
enum { GRAPH_JSON_VERSION = 2 };

static inline int graph_json_version(const Graph *graph) {
    return graph->causes.count > 0 || graph->forecast ? 2 : 1;
}

/* Takes any text encoding, and gzip. Messages begin with the path. */
Status graph_read(const char *path, Graph **graph, Error *error);
Status graph_parse(const char *text, size_t length, Graph **graph, Error *error);
Status graph_from_json(const json_t *root, Graph **graph, Error *error);

/* Lengths and probabilities read back exactly; nodes and edges keep their order. */
Status graph_write(const Graph *graph, const char *path, Error *error);
void graph_format(const Graph *graph, Text *out);
