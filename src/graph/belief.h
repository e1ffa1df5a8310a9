/* What the boat's attempts say of the hidden causes: the posterior of each, by Bayes' rule. */
#pragma once

#include "base/bits.h"
#include "graph/graph.h"

enum { STATE_WORDS = WORDS_FOR(MOST_CAUSE_STATES) };

/* The states of all the causes lie end to end. All zeros is the prior. */
typedef struct {
    bool informed; /* else the rest is not in use */
    uint64_t possible[STATE_WORDS];
    double
        weights[MOST_CAUSE_STATES]; /* each cause's sum to 1, and are above 0 wherever possible */
} Belief;

/* A stochastic edge that has a cause. */
typedef struct {
    int cause;
    const double *p_given;
    uint64_t may_block[STATE_WORDS], may_open[STATE_WORDS]; /* in which states */
} Dependence;

/* The causes of one problem. Without any, `count` is 0. */
typedef struct {
    int count, state_count;
    int first_state[MOST_CAUSES + 1];
    Belief *prior;
    const Dependence **of; /* by stochastic edge; NULL for one without a cause */
} Causes;

bool causes_init(Causes *causes, const Graph *graph, int stochastic_count, Arena *arena);

static inline const Dependence *causes_of(const Causes *causes, int stochastic) {
    return causes->count > 0 ? causes->of[stochastic] : NULL;
}

static inline const Belief *belief_or_prior(const Causes *causes, const Belief *belief) {
    return belief->informed ? belief : causes->prior;
}

/* The posterior of one cause, by its own states. */
static inline const double *belief_weights(const Causes *causes, const Belief *belief, int cause) {
    return &belief_or_prior(causes, belief)->weights[causes->first_state[cause]];
}

void belief_copy(const Causes *causes, Belief *to, const Belief *from);

/* Takes in an outcome that the belief holds possible. Returns whether that rules out a state. */
bool belief_observe(const Causes *causes, Belief *belief, const Dependence *edge, bool blocked);

int belief_count_possible(const Causes *causes, const Belief *belief, int cause);

/* The belief of one who is told that a cause is in this state. */
void belief_reveal(const Causes *causes, const Belief *before, int cause, int state, Belief *after);

/* Whether the edge could turn out so. This, and not a rounded chance, decides what is known. */
static inline bool belief_allows(const Causes *causes, const Belief *belief, const Dependence *edge,
                                 bool blocked) {
    const uint64_t *possible = belief_or_prior(causes, belief)->possible;
    uint64_t any = 0;
    for (int word = 0; word < WORDS_FOR(causes->state_count); word++)
        any |= possible[word] & (blocked ? edge->may_block : edge->may_open)[word];
    return any;
}

/* Of an edge that could turn out either way: strictly between 0 and 1. */
double belief_p_blocked(const Causes *causes, const Belief *belief, const Dependence *edge);
