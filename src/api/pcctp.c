#include <pcctp/pcctp.h>

#include <string.h>

#include "config.h"
#include "search/solver.h"
#include "json/graph_json.h"
#include "json/policy_json.h"

const char *pcctp_version(void) {
    return PCCTP_VERSION;
}

Status pcctp_graph_read(const char *path, Graph **graph, Error *error) {
    if (graph)
        *graph = NULL;
    if (!path || !graph)
        return FAIL(error, PCCTP_BAD_USAGE, "pcctp_graph_read was given NULL");
    return graph_read(path, graph, error);
}

Status pcctp_graph_parse(const char *json, Graph **graph, Error *error) {
    if (graph)
        *graph = NULL;
    if (!json || !graph)
        return FAIL(error, PCCTP_BAD_USAGE, "pcctp_graph_parse was given NULL");
    return graph_parse(json, strlen(json), graph, error);
}

void pcctp_graph_free(Graph *graph) {
    graph_free(graph);
}

Status pcctp_solve(const Graph *graph, double time_limit_s, int memory_limit_mib, Policy **policy,
                   Error *error) {
    if (policy)
        *policy = NULL;
    if (!graph || !policy)
        return FAIL(error, PCCTP_BAD_USAGE, "pcctp_solve was given NULL");
    if (!(time_limit_s >= 0) || memory_limit_mib < LEAST_MEMORY_LIMIT_MIB)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "the limits are %g s and %d MiB, but must be at least 0 s and %d MiB",
                    time_limit_s, memory_limit_mib, LEAST_MEMORY_LIMIT_MIB);
    SolverOptions options = {.time_limit_s = time_limit_s, .memory_limit_mib = memory_limit_mib};
    return solve_graph(graph, &options, (Stop){0}, policy, error);
}

void pcctp_policy_free(Policy *policy) {
    policy_free(policy);
}

double pcctp_policy_expected_cost_m(const Policy *policy) {
    return policy->expected_cost_m;
}

double pcctp_policy_standard_error_m(const Policy *policy) {
    return policy->standard_error_m;
}

double pcctp_policy_lower_bound_m(const Policy *policy) {
    return policy->lower_bound_m;
}

int pcctp_policy_is_optimal(const Policy *policy) {
    return policy->optimal;
}

Status pcctp_policy_write(const Graph *graph, const Policy *policy, const char *path,
                          Error *error) {
    if (!graph || !policy || !path)
        return FAIL(error, PCCTP_BAD_USAGE, "pcctp_policy_write was given NULL");
    return policy_write(graph, policy, path, error);
}
