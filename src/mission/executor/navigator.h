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

/* NO_EDGE at the end. Ask once for each move, and then make it. */
int navigator_next_edge(Navigator *navigator);
void navigator_move(Navigator *navigator, int edge, bool blocked);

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
