/* A policy, ready to be followed through one mission after another. */
#pragma once

#include "courses/follower.h"
#include "courses/recovery.h"

typedef struct {
    Problem problem;
    Follower follower;
    Recovery *recovery; /* NULL without causes, where nothing is inferred */
    State state;
    Bookmark bookmark; /* its leg is POLICY_FALLBACK after a surprise, too */
} Navigator;

/* Takes all the memory that it will need, and stands at the start. The graph and the policy must
 * pass policy_check, and outlive it. */
Status navigator_create(const Graph *graph, const Policy *policy, Navigator **navigator,
                        Error *error);
void navigator_free(Navigator *navigator);
void navigator_restart(Navigator *navigator);

/* What a crew has done and seen, in whatever order. No edge is both open and blocked. */
typedef struct {
    TargetSet visited;
    EdgeSet open, blocked;
} Sightings;

/* Stands the boat at any node, from where the fallback leads on; or shortest tours, if the policy
 * has none. The boat is surprised if the causes rule out what it has seen, or any way home. */
Status navigator_place(Navigator *navigator, int node, const Sightings *sightings, Error *error);

/* Of the tour that a placed boat would follow; infinite if it has no way home. */
double navigator_tour_m(Navigator *navigator);

/* NO_EDGE at the end. Ask once for each move, and then make it. */
int navigator_next_edge(Navigator *navigator);
void navigator_move(Navigator *navigator, int edge, bool blocked);

static inline bool navigator_is_surprised(const Navigator *navigator) {
    return navigator->recovery && navigator->recovery->surprised;
}

/* What the boat steers by: all that it has inferred, until it is surprised. */
static inline const State *navigator_believed(const Navigator *navigator) {
    return navigator_is_surprised(navigator) ? &navigator->recovery->seen : &navigator->state;
}

/* Where the boat is and what it has seen for itself, without what it has inferred. */
static inline const State *navigator_seen(const Navigator *navigator) {
    return navigator->recovery ? &navigator->recovery->seen : &navigator->state;
}

/* Whether the node is a target that `visited` lacks. The start never is, nor is a negative node. */
static inline bool is_new_site(const Problem *problem, TargetSet visited, int node) {
    return node >= 0 && problem->target_at[node] != NO_TARGET &&
           !targets_has(visited, problem->target_at[node]);
}

static inline void visit_site(const Problem *problem, TargetSet *visited, int node) {
    if (is_new_site(problem, *visited, node))
        bits_add(visited->words, problem->target_at[node]);
}
