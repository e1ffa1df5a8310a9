/* The chances in a graph's JSON: its causes, and each edge's "p", "cause" and "p_given". A forecast
 * has the same fields, under "forecast". */
#pragma once

#include <jansson.h>

#include "base/text.h"
#include "graph/graph.h"

/* From the "causes" of `owner`, if it has any. */
Status causes_from_json(const json_t *owner, Graph *graph, Error *error);

/* Ties an edge, whose "p" has been read, to the cause that `owner` names, if it names one. */
Status edge_cause_from_json(const json_t *owner, Graph *graph, int edge, Error *error);

/* The first appends one field. The second appends any that the edge needs, each after ", ". */
void causes_to_json(const Graph *graph, Text *out);
void edge_cause_to_json(const Graph *graph, const Edge *edge, Text *out);
