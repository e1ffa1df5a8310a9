/* Your own planner or bound, as a shared library. It needs this header and links to nothing:
 *
 *     cc -shared -fPIC -O2 mine.c -o mine.so
 *
 * Define one `const pcctp_plugin pcctp_plugin_entry`, with `abi` set to PCCTP_PLUGIN_ABI. Later
 * releases only add fields at the end of pcctp_problem, pcctp_state and pcctp_plugin, and go on
 * loading plug-ins built for this version. Calls come from one thread. */
#ifndef PCCTP_PLUGIN_H
#define PCCTP_PLUGIN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PCCTP_PLUGIN_ABI 1
#define PCCTP_NO_EDGE (-1)
#define PCCTP_MEMORY_BYTES 256

/* Bit i stands for targets[i] in a set of targets, and for the edge whose `bit` it is in a set of
 * edges. */
typedef uint32_t pcctp_set;

/* Nodes and edges are numbered from 0, in the order of the graph's file. */
typedef struct pcctp_edge {
    int u, v;
    double length_m;
    double p_blocked; /* 0 is safe, 1 is no edge at all */
    pcctp_set bit;    /* 0 unless the edge is stochastic */
} pcctp_edge;

/* All that the boat knows. */
typedef struct pcctp_state {
    int node;
    pcctp_set remaining; /* targets neither visited nor known to be cut off */
    pcctp_set open, blocked;
} pcctp_state;

typedef struct pcctp_problem pcctp_problem;

struct pcctp_problem {
    int node_count, edge_count, target_count;
    int start;
    const pcctp_edge *edges;
    const int *targets; /* nodes, lowest first, without the start */
    void *user;         /* yours, from `begin` to `end` */

    /* Exact answers on the graph without the `closed` edges: pass `state->blocked` for the
     * optimistic graph, `~state->open` for the one known to be passable. They are cached for the
     * latest `closed`. Where there is no way, lengths are infinite and the edge PCCTP_NO_EDGE. */
    double (*distance_m)(const pcctp_problem *problem, pcctp_set closed, int from, int to);
    int (*next_edge)(const pcctp_problem *problem, pcctp_set closed, int from, int to);
    /* The targets that can be reached from the start. */
    pcctp_set (*reachable)(const pcctp_problem *problem, pcctp_set closed);
    /* The shortest walk through `targets` to the start, and the node that `tsp` would make for. */
    double (*tour_m)(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets);
    int (*tour_goal)(const pcctp_problem *problem, pcctp_set closed, int from, pcctp_set targets);
};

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
