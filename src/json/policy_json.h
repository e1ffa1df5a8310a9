/* A policy with its graph, as one versioned JSON file. docs/formats/policy.md gives the fields. */
#pragma once

#include "base/text.h"
#include "graph/policy.h"

#define POLICY_JSON_FORMAT "pcctp-policy"
#define POLICY_JSON_FALLBACK "fallback" /* in place of a branch's leg */

enum { POLICY_JSON_VERSION = 2, POLICY_MOST_LEGS = 500000 };

/* Whatever these return is safe to drive: in every world each move is legal, each reachable target
 * is visited and the boat comes home. The caller frees the graph and the policy; after a failure
 * both are NULL. policy_read takes any text encoding and gzip, and its messages name the path. */
Status policy_read(const char *path, Graph **graph, Policy **policy, Error *error);
Status policy_parse(const char *text, size_t length, Graph **graph, Policy **policy, Error *error);

/* Whether it falls back, or its graph has more targets or stochastic edges than version 1 holds. */
bool policy_is_large(const Graph *graph, const Policy *policy);

/* The oldest version of the format that can hold the policy, which is the one that is written. */
int policy_json_version(const Graph *graph, const Policy *policy);

/* Numbers read back exactly; legs keep their order. */
void policy_format(const Graph *graph, const Policy *policy, Text *out);

/* `*pruned` is NULL if policy_read would take the policy as it is. Otherwise it is a copy that
 * leaves enough of the rarer legs to the fallback, and the caller frees it. Fails with
 * PCCTP_OVER_LIMIT if the graph alone is too large. */
Status policy_fit_to_file(const Graph *graph, const Policy *policy, Policy **pruned, Error *error);

/* Writes only what can be read back: the policy, or the copy that policy_fit_to_file makes. */
Status policy_write(const Graph *graph, const Policy *policy, const char *path, Error *error);
