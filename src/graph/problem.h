/* A graph indexed for planning, and the rules by which a State changes. */
#pragma once

#include "base/text.h"
#include "graph/graph.h"
#include "graph/state.h"

enum {
    MOST_TARGETS = 20, /* besides the start */
    MOST_STOCHASTIC_EDGES = 32,
    /* Different courses that one mission can take; only k > 22 can exceed it. */
    MOST_COURSES = 1 << 22,
    NO_EDGE = -1,
};

/* One direction of an edge. */
typedef struct {
    int to, edge;
    EdgeSet stochastic; /* the edge's bit, or 0 if it is safe */
    double length_m;
} Arc;

/* A basin is a part of the graph that safe edges hold together. Basin 0 holds the start. */
typedef uint64_t BasinSet;

typedef struct {
    int edge;
    double p_blocked;
    BasinSet basins; /* of its two ends; empty if no world lets the boat get there */
} StochasticEdge;

typedef struct {
    const Graph *graph;
    int target_count, stochastic_count;
    int targets[MOST_TARGETS]; /* nodes, lowest first, without the start */
    BasinSet target_basin[MOST_TARGETS];
    StochasticEdge stochastic[MOST_STOCHASTIC_EDGES];
    EdgeSet crossings;    /* the stochastic edges that join two basins */
    TargetSet *target_at; /* by node: the target's bit, or 0 */
    EdgeSet *edge_bit;    /* by edge: its bit, or 0 */
    BasinSet *basin_of;   /* by node; empty if no world lets the boat get there */
    int *first_arc;       /* by node, and one past the last */
    Arc *arcs;            /* without loops and edges that are always blocked */
    Arena arena;
} Problem;

/* The graph must outlive the problem. Free it even after a failure. */
Status problem_init(Problem *problem, const Graph *graph, Error *error);
void problem_free(Problem *problem);

/* The basins that `from` can reach if only the `closed` edges are blocked. */
BasinSet problem_flood(const Problem *problem, BasinSet from, EdgeSet closed);
TargetSet problem_targets_in(const Problem *problem, BasinSet basins);

/* The targets that can be reached if only the `blocked` edges are. */
TargetSet problem_reachable(const Problem *problem, EdgeSet blocked);

State problem_first_state(const Problem *problem);

/* The state after driving an edge that is, or turns out to be, open; and after a failed attempt. */
State state_after_crossing(const Problem *problem, State state, int edge);
State state_after_blocking(const Problem *problem, State state, int edge);

static inline bool state_is_final(const Problem *problem, State state) {
    return !state.remaining && state.node == problem->graph->start;
}

/* Whether driving this edge would be an attempt. */
static inline bool state_is_ambiguous(const Problem *problem, State state, int edge) {
    return problem->edge_bit[edge] & ~(state.open | state.blocked);
}

/* Append, for people: "2-3"; "2-3, 4-5" or "none"; and a whole state. */
void problem_describe_edge(const Problem *problem, int edge, Text *out);
void problem_describe_edges(const Problem *problem, EdgeSet edges, Text *out);
void problem_describe_state(const Problem *problem, State state, Text *out);
