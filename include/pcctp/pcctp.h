/* The solver. Link with -lpcctp, which needs no MPI, GDAL or HDF5.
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

/* Searches for the policy of least expected distance, which the caller frees. It takes up to 200
 * targets besides the start and 20,000 stochastic edges, and refuses more at once.
 *
 * A time limit of 0 is none, and the memory limit is at least 16. Proving a policy optimal takes
 * time and memory that grow exponentially, so give a wide graph a time limit. A search that reaches
 * either limit still succeeds, with its best policy so far and a lower bound. That policy may leave
 * its rarer cases to a fallback rule, and covers every world all the same. */
PCCTP_API pcctp_status pcctp_solve(const pcctp_graph *graph, double time_limit_s,
                                   int memory_limit_mib, pcctp_policy **policy, pcctp_error *error);
PCCTP_API void pcctp_policy_free(pcctp_policy *policy);

/* The cost of a policy with a fallback may be an estimate from sampled worlds. The standard error
 * is that of the estimate, and 0 if the cost is exact. */
PCCTP_API double pcctp_policy_expected_cost_m(const pcctp_policy *policy);
PCCTP_API double pcctp_policy_standard_error_m(const pcctp_policy *policy);

/* What no policy can beat, and whether this one is proven to reach it. An estimated cost may by
 * chance lie below the bound. */
PCCTP_API double pcctp_policy_lower_bound_m(const pcctp_policy *policy);
PCCTP_API int pcctp_policy_is_optimal(const pcctp_policy *policy);

/* Writes the file that pcctp_executor_open reads, replacing `path` atomically. `graph` must be the
 * one that was solved. Whatever is written can be read: of a policy too large for a file, the rarer
 * legs are left to the fallback rule, and the file gives the cost of that, and does not call it
 * optimal. If the graph alone is too large, the call fails with PCCTP_OVER_LIMIT. */
PCCTP_API pcctp_status pcctp_policy_write(const pcctp_graph *graph, const pcctp_policy *policy,
                                          const char *path, pcctp_error *error);

#ifdef __cplusplus
}
#endif

#endif
