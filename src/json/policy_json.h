/* A policy with its graph, as one versioned JSON file. docs/formats/policy.md gives the fields. */
#pragma once

#include "base/text.h"
#include "graph/policy.h"

enum { POLICY_JSON_VERSION = 1, POLICY_MOST_LEGS = 500000 };

/* Whatever these return is safe to drive: in every world each move is legal, each reachable target
 * is visited and the boat comes home. The caller frees the graph and the policy; after a failure
 * both are NULL. policy_read takes any text encoding and gzip, and its messages name the path. */
Status policy_read(const char *path, Graph **graph, Policy **policy, Error *error);
Status policy_parse(const char *text, size_t length, Graph **graph, Policy **policy, Error *error);

/* Numbers read back exactly; legs keep their order. */
Status policy_write(const Graph *graph, const Policy *policy, const char *path, Error *error);
void policy_format(const Graph *graph, const Policy *policy, Text *out);
