/* Your own planner or bound, as a shared library. It needs this header and links to nothing:
 *
 *     #define PCCTP_PLUGIN_ABI 2
 *     #include <pcctp/plugin.h>
 *
 *     cc -shared -fPIC -O2 mine.c -o mine.so
 *
 * Define one `const pcctp_plugin pcctp_plugin_entry`, with `abi` set to PCCTP_PLUGIN_ABI. Later
 * releases only add fields at the end of pcctp_problem, pcctp_state and pcctp_plugin, and go on
 * compiling and loading plug-ins written for either ABI. Calls come from one thread. */
#ifndef PCCTP_PLUGIN_H
#define PCCTP_PLUGIN_H

#include <stdint.h>

#ifndef PCCTP_PLUGIN_ABI
#define PCCTP_PLUGIN_ABI 1
#endif

#if PCCTP_PLUGIN_ABI == 2
#include <stdbool.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define PCCTP_NO_EDGE (-1)
#define PCCTP_MEMORY_BYTES 256

typedef struct pcctp_problem pcctp_problem;

#if PCCTP_PLUGIN_ABI == 2

/* A set of edges is an array of `edge_count` bools. A set of targets is one of `target_count`, in
 * which element i stands for targets[i]. */

#define PCCTP_NO_CAUSE (-1)

/* A hidden wind or water level. It takes one of its states and keeps it for the mission. Given the
 * states of the causes, edges are independent. */
typedef struct pcctp_cause {
    const char *name;
    int state_count;
    const double *weights; /* by state, before anything is known */
} pcctp_cause;

/* Nodes and edges are numbered from 0, in the order of the graph's file. */
typedef struct pcctp_edge {
    int u, v;
    double length_m;
    double p_blocked;      /* before anything is known; 0 is safe, 1 is no edge at all */
    int cause;             /* or PCCTP_NO_CAUSE */
    const double *p_given; /* its chance of being blocked in each state of the cause; or NULL */
} pcctp_edge;

/* All that the boat knows, by attempt or by inference. It is valid until your function returns. */
typedef struct pcctp_state {
    int node;
    const bool *remaining;          /* targets neither visited nor known to be cut off */
    const bool *open, *blocked;     /* edges known to be so, as those with a chance of 0 or 1 are */
    const bool *not_open;           /* edges that are, or may be, blocked */
    const double *const *posterior; /* [cause][state]: the weights, given what is known */
} pcctp_state;

struct pcctp_problem {
    int node_count, edge_count, target_count, cause_count;
    int start;
    const pcctp_edge *edges;
    const int *targets; /* nodes, lowest first, without the start */
    const pcctp_cause *causes;
    void *user; /* yours, from `begin` to `end` */

    /* The chance that an edge is blocked, given the state that your function was called with. */
    double (*p_blocked)(const pcctp_problem *problem, int edge);

    /* Answers on the graph without the `closed` edges: pass `state->blocked` for the optimistic
     * graph, `state->not_open` for the one known to be passable, NULL for the whole, or a set of
     * your own. A safe edge cannot be closed. Answers are cached for the latest `closed`. Where
     * there is no way, lengths are infinite and the edge PCCTP_NO_EDGE. */
    double (*distance_m)(const pcctp_problem *problem, const bool *closed, int from, int to);
    int (*next_edge)(const pcctp_problem *problem, const bool *closed, int from, int to);
    /* Fills in the set of targets that can be reached from the start. */
    void (*reachable)(const pcctp_problem *problem, const bool *closed, bool *targets);
    /* A walk through `targets` to the start, and the node that `tsp` would make for. */
    double (*tour_m)(const pcctp_problem *problem, const bool *closed, int from,
                     const bool *targets);
    int (*tour_goal)(const pcctp_problem *problem, const bool *closed, int from,
                     const bool *targets);

    /* Whether those walks are the shortest, as they are up to 20 targets and always for `bound_m`.
     * Otherwise they come from local search, which could change its mind at every node. So from the
     * boat's own node, `tour_goal` keeps to the mission's order until `closed` changes, a target is
     * added or an edge is inferred. */
    bool exact_tours;

    /* `return problem->give_up(problem, "why")` from `decide` fails the graph for that reason. */
    int (*give_up)(const pcctp_problem *problem, const char *reason);
};

#elif PCCTP_PLUGIN_ABI == 1

/* For graphs of up to 20 targets and 32 stochastic edges. Fields mean what they do above, but a set
 * is one word: bit i stands for targets[i] in a set of targets, and for the edge whose `bit` it is
 * in a set of edges. `~state->open` takes the place of `not_open`. */
typedef uint32_t pcctp_set;

typedef struct pcctp_edge {
    int u, v;
    double length_m;
    double p_blocked;
    pcctp_set bit; /* 0 unless the edge is stochastic */
} pcctp_edge;

typedef struct pcctp_state {
    int node;
    pcctp_set remaining;
    pcctp_set open, blocked;
} pcctp_state;

struct pcctp_problem {
    int node_count, edge_count, target_count;
    int start;
    const pcctp_edge *edges;
    const int *targets;
    void *user;

    double (*distance_m)(const pcctp_problem *problem, pcctp_set closed, int from, int to);
    int (*next_edge)(const pcctp_problem *problem, pcctp_set closed, int from, int to);
    pcctp_set (*reachable)(const pcctp_problem *problem, pcctp_set closed);
    double (*tour_m)(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets);
    int (*tour_goal)(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets);
};

#else
#error "PCCTP_PLUGIN_ABI must be 1 or 2"
#endif

/* Give `decide`, `bound_m` or both; the rest may be NULL. */
typedef struct pcctp_plugin {
    int abi;

    /* Returns the next edge to drive or attempt from `state->node`.
     *
     * Missions are driven as a tree, so successive calls need not follow one another. Keep whatever
     * belongs to one mission in `memory`: PCCTP_MEMORY_BYTES bytes, aligned for any type, that
     * start as zeros and are copied where the mission branches. Keep no pointers there. */
    int (*decide)(const pcctp_problem *problem, const pcctp_state *state, void *memory);

    /* Returns a lower bound on the least expected distance still to drive from `state`. */
    double (*bound_m)(const pcctp_problem *problem, const pcctp_state *state);

    /* Called before and after each graph. `begin` returns 0, or else the graph counts as failed. */
    int (*begin)(pcctp_problem *problem);
    void (*end)(pcctp_problem *problem);
} pcctp_plugin;

extern __attribute__((visibility("default"))) const pcctp_plugin pcctp_plugin_entry;

#ifdef __cplusplus
}
#endif

#endif
