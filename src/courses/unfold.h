/* From a rule that says where to go next, to the legs of a policy. */
#pragma once

#include "courses/follower.h"

typedef ARRAY(int) EdgeList;

/* Appends edges to drive from a state that is not final; only the last may be an attempt. Where it
 * appends none, or `next_edges` is NULL, the fallback makes the move. Following the rule must end
 * every mission. */
typedef struct {
    Status (*next_edges)(void *context, const State *state, Bookmark *bookmark, EdgeList *edges,
                         Error *error);
    void *context;
} Rule;

#define FALLBACK_ALONE ((Rule){0})

/* Remembers the cost of following one rule from every state that it has met. Past its budget it
 * fails with PCCTP_OVER_LIMIT, and is then only fit to be freed. */
typedef struct Unfolder Unfolder;

Status unfolder_create(Rule rule, TourFinder *fallback, Budget budget, Unfolder **unfolder,
                       Error *error);
Status unfolder_cost(Unfolder *unfolder, const State *state, double *expected_m, Error *error);
void unfolder_free(Unfolder *unfolder);

/* Every course of the rule, with its exact cost; or PCCTP_OVER_LIMIT, past the budget. The policy
 * is not marked optimal, and its lower bound is 0. */
Status unfold_all(Rule rule, TourFinder *fallback, Budget budget, Policy **policy, Error *error);

/* The likeliest courses: as many as the budget allows, but always the one in which each attempt has
 * its likelier outcome, and none rarer than `least_chance`. The other branches lead to the
 * fallback, and the cost is then left at NaN. */
Status unfold_likely(Rule rule, TourFinder *fallback, double least_chance, Budget budget,
                     Policy **policy, Error *error);

/* The same for the fallback alone. Its legs only show what it would do anyway, so few are listed.
 */
Status unfold_fallback(TourFinder *fallback, Budget budget, Policy **policy, Error *error);
