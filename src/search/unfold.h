/* From a rule that says where to go next, to an explicit policy and its exact cost. */
#pragma once

#include "base/clock.h"
#include "graph/policy.h"
#include "search/places.h"
#include "tours/tour_finder.h"

/* Appends one or more edges to drive from a state that is not final; only the last may be an
 * attempt. Following the rule must end every mission. */
typedef struct {
    Status (*next_edges)(void *context, State state, EdgeList *edges, Error *error);
    void *context;
} Rule;

/* The `tsp` planner, as one move and as a rule. */
int tsp_next_edge(TourFinder *finder, State state);
Rule tsp_rule(TourFinder *finder);

/* Remembers the cost of following one rule from every state that it has met. */
typedef struct Unfolder Unfolder;

Status unfolder_create(const Problem *problem, Rule rule, Stop stop, Unfolder **unfolder,
                       Error *error);
Status unfolder_cost(Unfolder *unfolder, State state, double *expected_m, Error *error);
size_t unfolder_bytes(const Unfolder *unfolder);
void unfolder_free(Unfolder *unfolder);

/* The rule's policy from the first state. It is not marked optimal, and its lower bound is 0. */
Status unfold_policy(const Problem *problem, Rule rule, Stop stop, Policy **policy, Error *error);
