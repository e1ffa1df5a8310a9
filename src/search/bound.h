/* Lower bounds on the expected cost from a state, and from its successors. */
#pragma once

#include "search/places.h"

typedef struct {
    double state_m;
    double outcome_m[MOST_ACTIONS][2]; /* after each action, without the action's own cost */
} Estimate;

typedef struct {
    SearchState state;
    const Action *actions;
    int action_count;
    Stop hurry; /* once requested, the answer comes soon: weaker, but still a bound */
} BoundQuestion;

/* A new kind is a file here and a line in race.c. */
typedef struct {
    /* Takes about `bytes`, or less. `*own` is NULL if the kind does not suit the problem. */
    Status (*create)(const Places *places, size_t bytes, void **own, Error *error);
    void (*estimate)(void *own, const BoundQuestion *question, Estimate *estimate);
    void (*release)(void *own);
    double share_of_memory;
    bool cheap; /* to ask again, so that a search need not keep every answer */
} BoundKind;

/* The first is the stronger where a few edges decide much, as pinch points do; the second where
 * every crossing is a small risk, as in wind. */
extern const BoundKind hindsight_bound, forgetful_bound;
