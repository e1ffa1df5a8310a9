/* The exact solver. Link with -lpcctp, which needs no MPI, GDAL or HDF5.
 *
 * There is no shared state, so threads may work on different objects at once. Every `error` may be
 * NULL. A call that fails sets its result to NULL, and the functions that free take NULL. */
#ifndef PCCTP_PCCTP_H
#define PCCTP_PCCTP_H

#include <pcctp/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcctp_graph pcctp_graph;
typedef struct pcctp_policy pcctp_policy;

/* The library's, such as "0.1.0". */
PCCTP_API const char *pcctp_version(void);

/* NetworkX node-link JSON, from a file or from a UTF-8 string. The caller frees the graph. */
PCCTP_API pcctp_status pcctp_graph_read(const char *path, pcctp_graph **graph, pcctp_error *error);
PCCTP_API pcctp_status pcctp_graph_parse(const char *json, pcctp_graph **graph, pcctp_error *error);
PCCTP_API void pcctp_graph_free(pcctp_graph *graph);

/* Finds the policy of least expected distance, which the caller frees. Time and memory grow
 * exponentially with targets and stochastic edges; past 20 and 32 of them the call is refused.
 *
 * A time limit of 0 is none, and the memory limit is at least 16. A search that reaches either
 * still succeeds, with a complete policy that is no worse than replanning the optimistic tour. */
PCCTP_API pcctp_status pcctp_solve(const pcctp_graph *graph, double time_limit_s,
                                   int memory_limit_mib, pcctp_policy **policy, pcctp_error *error);
PCCTP_API void pcctp_policy_free(pcctp_policy *policy);

PCCTP_API double pcctp_policy_expected_cost_m(const pcctp_policy *policy);

/* What no policy can beat, and whether this one is proven to reach it. */
PCCTP_API double pcctp_policy_lower_bound_m(const pcctp_policy *policy);
PCCTP_API int pcctp_policy_is_optimal(const pcctp_policy *policy);

/* Writes the file that pcctp_executor_open reads, replacing `path` atomically. `graph` must be the
 * one that was solved. */
PCCTP_API pcctp_status pcctp_policy_write(const pcctp_graph *graph, const pcctp_policy *policy,
                                          const char *path, pcctp_error *error);

#ifdef __cplusplus
}
#endif

#endif
