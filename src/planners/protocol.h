/* The JSON lines that pass between the referee and an outside planner (docs/heuristics.md).
 * A mission's Memory holds the planner's "memory" value as JSON text, or nothing. */
#pragma once

#include <jansson.h>

#include "planners/planner.h"

enum { PROTOCOL_VERSION = 1 };

/* The referee's side. Each message is appended with its line end. */
void protocol_write_graph(const Problem *problem, Text *out);
void protocol_write_move(const Problem *problem, const State *state, const Memory *memory,
                         Text *out);
Status protocol_read_answer(const char *line, int *edge, Memory *memory, Error *error);

/* The planner's side. The graph's nodes and edges keep their numbers, and its targets their order.
 * A state's belief is worked out from its known edges; its counts of failures and news stay 0. */
Status protocol_read_graph(const json_t *message, Graph **graph, Error *error);
Status protocol_read_move(const json_t *message, const Problem *problem, State *state,
                          Error *error);
