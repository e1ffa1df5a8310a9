/* How likely each world is. All arithmetic on the chances of edges is done here, so that planners,
 * bounds and the referee assume nothing about how edges depend on one another. */
#pragma once

#include "base/random.h"
#include "graph/problem.h"

/* Of the two outcomes of an attempt. */
typedef struct {
    double open, blocked;
} Chances;

static inline Chances chances_of(double p_blocked) {
    return (Chances){1 - p_blocked, p_blocked};
}

/* The expectation of a value that depends on the outcome. */
static inline double chances_mean(Chances chances, double if_open, double if_blocked) {
    return chances.open * if_open + chances.blocked * if_blocked;
}

/* Of attempting an edge before anything is known. */
static inline Chances world_first_chances(const Edge *edge) {
    return chances_of(edge->p_blocked);
}

/* Of stochastic edge `index`, given what `state` knows. */
static inline Chances world_chances(const Problem *problem, State state, int index) {
    if ((state.open | state.blocked) & bit(index))
        return chances_of(state.blocked >> index & 1);
    return chances_of(problem->stochastic[index].p_blocked);
}

/* The failed attempts that come with each successful one, on average. */
static inline double chances_failures_per_success(Chances chances) {
    return chances.blocked / chances.open;
}

/* Fills in the probability of each of the 2^k worlds, numbered as in graph.h. */
void world_probabilities(const Graph *graph, double *probabilities);

/* A world at random: bit i is set if stochastic edge i is blocked. */
uint64_t world_draw(const Graph *graph, Random *random);
