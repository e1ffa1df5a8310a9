/* How likely each world is. All arithmetic on the chances of edges is done here and in belief.h, so
 * that planners, bounds and the referee assume nothing about how edges depend on one another. */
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

/* The failed attempts that come with each successful one, on average. */
static inline double chances_failures_per_success(Chances chances) {
    return chances.blocked / chances.open;
}

/* Of attempting an edge before anything is known. */
static inline Chances world_first_chances(const Edge *edge) {
    return chances_of(edge->p_blocked);
}

/* Of stochastic edge `index`, given what is known. */
static inline Chances world_chances(const Problem *problem, const Knowledge *known, int index) {
    if (knowledge_has(known, index))
        return chances_of(edges_has(&known->blocked, index));
    const Dependence *edge = causes_of(&problem->causes, index);
    return chances_of(edge ? belief_p_blocked(&problem->causes, &known->belief, edge)
                           : problem->stochastic[index].p_blocked);
}

/* Fills in the probability of each of the 2^k worlds, numbered as in graph.h. */
void world_probabilities(const Graph *graph, double *probabilities);

/* One world of an endless series, which is worked out edge by edge as it is asked about. */
typedef struct {
    uint64_t seed;
    int16_t states[MOST_CAUSES];
} SampledWorld;

/* A world that agrees with what is known: ask it only about the edges that are still ambiguous. */
SampledWorld world_sample(const Problem *problem, const Knowledge *known, uint64_t series,
                          int number);

/* Whether the world blocks stochastic edge `index`. */
static inline bool world_blocks(const Problem *problem, const SampledWorld *world, int index) {
    const Dependence *edge = causes_of(&problem->causes, index);
    Random draw = {world->seed + hash_mix((uint64_t)index + 1)};
    return random_unit(&draw) < (edge ? edge->p_given[world->states[edge->cause]]
                                      : problem->stochastic[index].p_blocked);
}

/* The least and the greatest chance of an edge being blocked, over the states that `possible`
 * holds. */
void world_p_blocked_range(const Causes *causes, const uint64_t *possible, const Dependence *edge,
                           double range[2]);

/* The series of worlds that a run's seed gives a graph. It depends on the graph's edges and
 * targets, and not on its name, so an exported graph meets the worlds that it met in its run. */
uint64_t world_series(const Problem *problem, uint64_t seed);

/* A whole world at once, from a stream of random numbers: the stochastic edges that it blocks. */
void world_draw(const Graph *graph, Random *random, EdgeSet *blocked);
