/* Follows a policy edge by edge: along its legs, and then by its fallback rule. */
#pragma once

#include "courses/expectation.h"
#include "graph/policy.h"
#include "tours/tour_finder.h"

/* How far one mission has come in a policy. It starts as zeros. */
typedef struct {
    Itinerary itinerary;
    int leg; /* or POLICY_FALLBACK */
    int moves_made;
} Bookmark;

_Static_assert(sizeof(Bookmark) <= sizeof(Memory), "a voyage must be able to carry it");

/* All zeros is safe to free. */
typedef struct {
    const Problem *problem;
    const Policy *policy; /* NULL follows the tours alone */
    TourFinder *tours;    /* of the fallback; NULL if no branch leads there */
} Follower;

/* Takes all the memory that following will need. The policy must be one that policy_check passes.
 */
Status follower_init(Follower *follower, const Problem *problem, const Policy *policy,
                     Error *error);
void follower_free(Follower *follower);

/* The next edge to drive or attempt; NO_EDGE at the end. Ask once for each move. */
int follower_next_edge(const Follower *follower, const State *state, Bookmark *bookmark);

/* A voyage's memory holds the bookmark. */
Agent follower_agent(Follower *follower);

/* The policy's expected cost. Free the expectation even after a failure. */
Status policy_expect(const Problem *problem, const Policy *policy, Effort effort,
                     Expectation *expectation, Error *error);
