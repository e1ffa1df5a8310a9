/* Where the boat is, what is left to do, and what it has learnt. */
#pragma once

#include "graph/belief.h"

enum {
    MOST_TARGETS = 200, /* besides the start */
    MOST_TARGETS_FOR_EXACT_TOURS = 20,
    MOST_STOCHASTIC_EDGES = 20000,
    TARGET_WORDS = WORDS_FOR(MOST_TARGETS),
};

/* Bit i stands for target i, or stochastic edge i, of a Problem. */
typedef struct {
    uint64_t words[TARGET_WORDS];
} TargetSet;

/* Only the problem's first `edge_words` are ever read. */
typedef struct {
    uint64_t words[WORDS_FOR(MOST_STOCHASTIC_EDGES)];
} EdgeSet;

/* All zeros knows nothing. It takes 9 kB, so pass it by pointer. */
typedef struct {
    int failure_count; /* of attempts */
    int news_count;    /* of the times that an edge was found blocked, or others were inferred */
    EdgeSet open, blocked; /* attempted, or inferred through a cause */
    Belief belief;
} Knowledge;

typedef struct {
    int node;
    TargetSet remaining; /* neither visited nor given up */
    Knowledge known;
} State;

static inline bool edges_has(const EdgeSet *edges, int index) {
    return bits_has(edges->words, index);
}

static inline bool knowledge_has(const Knowledge *known, int index) {
    return edges_has(&known->open, index) || edges_has(&known->blocked, index);
}

static inline bool targets_has(TargetSet targets, int target) {
    return bits_has(targets.words, target);
}

/* The lowest target from `from` on, or -1. */
static inline int targets_next(TargetSet targets, int from) {
    return bits_next(targets.words, TARGET_WORDS, from);
}

#define FOR_EACH_TARGET(target, targets)                                                           \
    for (int(target) = targets_next(targets, 0); (target) >= 0;                                    \
         (target) = targets_next(targets, (target) + 1))

static inline int targets_count(TargetSet targets) {
    int count = 0;
    for (int word = 0; word < TARGET_WORDS; word++)
        count += set_size(targets.words[word]);
    return count;
}

static inline bool targets_any(TargetSet targets) {
    uint64_t any = 0;
    for (int word = 0; word < TARGET_WORDS; word++)
        any |= targets.words[word];
    return any;
}

static inline TargetSet targets_in_both(TargetSet a, TargetSet b) {
    for (int word = 0; word < TARGET_WORDS; word++)
        a.words[word] &= b.words[word];
    return a;
}
