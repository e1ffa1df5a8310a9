/* A graph indexed for planning, and the rules by which a State changes. */
#pragma once

#include "base/key_map.h"
#include "base/text.h"
#include "graph/graph.h"
#include "graph/state.h"

enum {
    NO_EDGE = -1,
    NO_TARGET = -1,
    NO_BASIN = -1,
    NOT_STOCHASTIC = -1,
    /* Different courses of one mission that are ever followed one by one. */
    MOST_COURSES = 1 << 22,
};

/* Steps of computation, each about a nanosecond. Unlike seconds, they are the same on every
 * machine, so a result that is cut short by them can be repeated. */
typedef int64_t Work;

/* One direction of an edge. */
typedef struct {
    int16_t to, stochastic; /* a node; the edge's number among the stochastic, or NOT_STOCHASTIC */
    int edge;
    double length_m;
} Arc;

/* A basin is a part of the graph that safe edges hold together. Basin 0 holds the start. */
typedef struct {
    int edge;
    double p_blocked;
    int basins[2]; /* of its two ends; NO_BASIN if no world lets the boat get there */
} StochasticEdge;

/* One direction of a stochastic edge that joins two basins. */
typedef struct {
    int16_t to, stochastic;
} BasinArc;

typedef struct {
    const Graph *graph;
    int target_count, stochastic_count, basin_count;
    int edge_words;            /* that an EdgeSet uses */
    int targets[MOST_TARGETS]; /* nodes, lowest first, without the start */
    StochasticEdge *stochastic;
    int *target_at;      /* by node, or NO_TARGET */
    int *stochastic_of;  /* by edge, or NOT_STOCHASTIC */
    int *basin_of;       /* by node, or NO_BASIN */
    int *first_arc;      /* by node, and one past the last */
    Arc *arcs;           /* without loops and edges that are always blocked */
    int *first_crossing; /* by basin, and one past the last */
    BasinArc *crossings;
    Causes causes;
    Work *work; /* done on this problem so far, by anyone */
    Arena arena;
} Problem;

/* The graph must outlive the problem. Free it even after a failure. Past MOST_TARGETS or
 * MOST_STOCHASTIC_EDGES it fails at once, with PCCTP_OVER_LIMIT. */
Status problem_init(Problem *problem, const Graph *graph, Error *error);
void problem_free(Problem *problem);

static inline void problem_spend(const Problem *problem, Work work) {
    *problem->work += work;
}

/* The targets that can be reached if only the `blocked` edges are. */
TargetSet problem_reachable(const Problem *problem, const EdgeSet *blocked);

void problem_first_state(const Problem *problem, State *state);

/* Drives an edge that is, or turns out to be, open; and fails an attempt. */
void state_cross(const Problem *problem, State *state, int edge);
void state_block(const Problem *problem, State *state, int edge);

/* Learns the state of stochastic edge `index` without moving, and all that follows from it. Gives
 * up the targets that this cuts off. */
void state_learn(const Problem *problem, State *state, int index, bool blocked);

static inline void state_attempt(const Problem *problem, State *state, int edge, bool blocked) {
    (blocked ? state_block : state_cross)(problem, state, edge);
}

/* As assignment, but only of the words in use. */
void state_copy(const Problem *problem, State *to, const State *from);

/* Two different states share a key with a chance of 2^-128. */
Key state_key(const Problem *problem, const State *state);

static inline bool state_is_final(const Problem *problem, const State *state) {
    return state->node == problem->graph->start && !targets_any(state->remaining);
}

/* Whether driving this edge would be an attempt. */
static inline bool state_is_ambiguous(const Problem *problem, const State *state, int edge) {
    int index = problem->stochastic_of[edge];
    return index != NOT_STOCHASTIC && !knowledge_has(&state->known, index);
}

static inline bool state_knows_blocked(const Problem *problem, const State *state, int edge) {
    int index = problem->stochastic_of[edge];
    return index == NOT_STOCHASTIC ? problem->graph->edges.items[edge].p_blocked >= 1
                                   : edges_has(&state->known.blocked, index);
}

#define FOR_EACH_EDGE(index, problem, edges)                                                       \
    for (int(index) = bits_next((edges)->words, (problem)->edge_words, 0); (index) >= 0;           \
         (index) = bits_next((edges)->words, (problem)->edge_words, (index) + 1))

/* Append, for people: "2-3"; "2-3, 4-5" or "none"; and a whole state. */
void problem_describe_edge(const Problem *problem, int edge, Text *out);
void problem_describe_edges(const Problem *problem, const EdgeSet *edges, Text *out);
void problem_describe_state(const Problem *problem, const State *state, Text *out);
