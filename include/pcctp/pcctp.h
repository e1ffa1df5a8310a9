/* Graphs, the solver and its policies. Link with -lpcctp, which needs no MPI, GDAL or HDF5.
 *
 * There is no shared state, so threads may work on different objects at once, and share those that
 * they only read. Every `error` may be NULL. A call that fails sets its result to NULL, and the
 * functions that free take NULL. examples/build_graph.c is a whole program. */
#ifndef PCCTP_PCCTP_H
#define PCCTP_PCCTP_H

#include <pcctp/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcctp_graph pcctp_graph;
typedef struct pcctp_solver pcctp_solver;
typedef struct pcctp_policy pcctp_policy;
typedef struct pcctp_navigator pcctp_navigator;

/* The library's, such as "0.2.0". */
PCCTP_API const char *pcctp_version(void);

/* NetworkX node-link JSON, from a file or from a UTF-8 string. The caller frees the graph. */
PCCTP_API pcctp_status pcctp_graph_read(const char *path, pcctp_graph **graph, pcctp_error *error);
PCCTP_API pcctp_status pcctp_graph_parse(const char *json, pcctp_graph **graph, pcctp_error *error);
PCCTP_API void pcctp_graph_free(pcctp_graph *graph);

/* The same JSON as a string, which the caller releases with free(). */
PCCTP_API pcctp_status pcctp_graph_format(const pcctp_graph *graph, char **json,
                                          pcctp_error *error);

/* A graph built in memory. Nodes, edges and causes are each numbered from 0, the last two in the
 * order of adding. Arguments are copied, and a call that fails leaves the graph as it was. Add
 * nothing while a policy or a mission of the graph is still in use. */
PCCTP_API pcctp_status pcctp_graph_create(int node_count, int start, pcctp_graph **graph,
                                          pcctp_error *error);
PCCTP_API pcctp_status pcctp_graph_add_target(pcctp_graph *graph, int node, pcctp_error *error);
/* Edges are undirected, and may be parallel. A chance of 0 is safe, and 1 is no edge at all. */
PCCTP_API pcctp_status pcctp_graph_add_edge(pcctp_graph *graph, int u, int v, double length_m,
                                            double p_blocked, pcctp_error *error);
/* A hidden wind or water level, which takes one of its states with these weights. They sum to 1. */
PCCTP_API pcctp_status pcctp_graph_add_cause(pcctp_graph *graph, const char *name,
                                             const double *weights, int state_count,
                                             pcctp_error *error);
/* Gives an edge a chance of being blocked in each state of a cause, in place of its own. */
PCCTP_API pcctp_status pcctp_graph_tie_edge(pcctp_graph *graph, int edge, int cause,
                                            const double *p_given, int state_count,
                                            pcctp_error *error);

/* A solver holds the settings for any number of searches, and for the referee. */
PCCTP_API pcctp_status pcctp_solver_create(pcctp_solver **solver, pcctp_error *error);
PCCTP_API void pcctp_solver_free(pcctp_solver *solver);

/* Names, defaults and ranges are those of `pcctp settings`:
 *   time_limit_s, memory_limit_mib   for one search
 *   work_limit                       the same in millions of steps, which every machine repeats
 *   worlds                           the most that the referee samples
 *   timeout_s                        for one answer of a planner that is another program */
PCCTP_API pcctp_status pcctp_solver_set(pcctp_solver *solver, const char *name, double value,
                                        pcctp_error *error);

/* Long work calls `stop` from its own thread, at its start and then about every 20 ms. Once that
 * returns other than 0, the work fails with PCCTP_STOPPED. NULL never stops. */
PCCTP_API void pcctp_solver_set_stop(pcctp_solver *solver, int (*stop)(void *context),
                                     void *context);

/* As pcctp_solve, with the solver's settings. */
PCCTP_API pcctp_status pcctp_solver_solve(const pcctp_solver *solver, const pcctp_graph *graph,
                                          pcctp_policy **policy, pcctp_error *error);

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

/* The cost over the bound, less 1, and never below 0. NaN if no bound above 0 is proven. */
PCCTP_API double pcctp_policy_gap(const pcctp_policy *policy);

/* Writes the file that pcctp_executor_open reads, replacing `path` atomically. `graph` must be the
 * one that was solved. Whatever is written can be read: of a policy too large for a file, the rarer
 * legs are left to the fallback rule, and the file gives the cost of that, and does not call it
 * optimal. If the graph alone is too large, the call fails with PCCTP_OVER_LIMIT. */
PCCTP_API pcctp_status pcctp_policy_write(const pcctp_graph *graph, const pcctp_policy *policy,
                                          const char *path, pcctp_error *error);

/* Follows a policy through one mission, edge by edge; executor.h does the same from a boat's
 * positions. `graph` must be the one that was solved, and both must outlive the navigator. */
PCCTP_API pcctp_status pcctp_navigator_create(const pcctp_graph *graph, const pcctp_policy *policy,
                                              pcctp_navigator **navigator, pcctp_error *error);
PCCTP_API void pcctp_navigator_free(pcctp_navigator *navigator);

/* The edge to drive or attempt next, or -1 once the mission is over. */
PCCTP_API int pcctp_navigator_edge(const pcctp_navigator *navigator);

/* Says how that edge turned out. One that is safe, or was crossed before, cannot be blocked. */
PCCTP_API pcctp_status pcctp_navigator_move(pcctp_navigator *navigator, int blocked,
                                            pcctp_error *error);

#ifdef __cplusplus
}
#endif

#endif
