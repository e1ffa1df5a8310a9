/* Whatever makes a mission's choices, as those who follow it through many worlds see it. */
#pragma once

#include "graph/problem.h"

/* All that an agent may remember of one mission. It starts as zeros, and is copied where an attempt
 * makes the mission branch. */
typedef union {
    char text[1024];
    max_align_t aligned;
} Memory;

/* One mission so far. */
typedef struct {
    Memory memory;
    double driven_m;
    /* The length of the failed attempts, less what their chances promised. Its mean is exactly 0.
     */
    double bad_luck_m;
    int move_count;
    State state;
} Voyage;

typedef struct {
    /* Goes on until the state of an ambiguous edge is needed, and names it; or to the end of the
     * mission, and names NO_EDGE. */
    Status (*advance)(void *context, Voyage *voyage, int *edge, Error *error);
    /* Takes that edge's state. NULL makes it an attempt by the boat. */
    Status (*resolve)(void *context, Voyage *voyage, int edge, bool blocked, Error *error);
    void *context;
} Agent;

static inline void voyage_begin(const Problem *problem, Voyage *voyage) {
    *voyage = (Voyage){0};
    problem_first_state(problem, &voyage->state);
}

static inline void voyage_copy(const Problem *problem, Voyage *to, const Voyage *from) {
    to->memory = from->memory;
    to->driven_m = from->driven_m;
    to->bad_luck_m = from->bad_luck_m;
    to->move_count = from->move_count;
    state_copy(problem, &to->state, &from->state);
}

/* Drives an edge, or fails an attempt at it. */
static inline void voyage_move(const Problem *problem, Voyage *voyage, int edge, bool blocked) {
    voyage->driven_m += problem->graph->edges.items[edge].length_m;
    voyage->move_count++;
    state_attempt(problem, &voyage->state, edge, blocked);
    problem_spend(problem, 20);
}
