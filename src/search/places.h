/* A problem as searches see it: only the places where something can happen, and few actions.
 *
 * Between two events (a target visited, an edge attempted) the boat learns nothing, so some optimal
 * policy takes a shortest known path from each event to the next. That path is an Action. */
#pragma once

#include "courses/unfold.h"
#include "graph/world_model.h"
#include "search/passage_set.h"

enum {
    MOST_SEARCHED_TARGETS = MOST_TARGETS_FOR_EXACT_TOURS,
    MOST_PLACES = 112,
    MOST_BASINS = 64,
    MOST_ACTIONS = MOST_SEARCHED_TARGETS + 2 * MOST_PASSAGES,
    NO_PLACE = -1,
    NO_ATTEMPT = -1,
};

typedef uint64_t BasinSet;

/* A stochastic edge that a boat could want. */
typedef struct {
    int ends[2]; /* places */
    int stochastic;
    double length_m;
    Chances chances;              /* before anything is known */
    const Dependence *dependence; /* or NULL */
    BasinSet basins;              /* of its two ends */
} Passage;

/* A State, small enough to pass by value and to keep by the million. */
typedef struct {
    int node;
    uint32_t remaining;
    PassageSet open, blocked;
} SearchState;

/* What is known, or supposed, of the passages. */
typedef struct {
    PassageSet open, blocked;
    Belief belief;
} Evidence;

/* Place t is target t; then come the start, `home`, and the other ends of passages. */
typedef struct {
    const Problem *problem;
    int count, home;
    int node_of[MOST_PLACES];
    BasinSet basin_of[MOST_PLACES]; /* empty if no world lets the boat get there */
    int *place_of;                  /* by node, or NO_PLACE */
    int passage_count;
    Passage passages[MOST_PASSAGES]; /* in the order of the graph's edges */
    PassageSet all, crossings;       /* the second join two basins */
    PassageSet dependent;            /* those that have a cause */
    PassageSet at[MOST_PLACES];      /* those that end at each place */
    /* To each place, over safe edges and through no other place. */
    PathTree links[MOST_PLACES];
    double *link_m; /* their lengths, place by place */
    Arena arena;
} Places;

/* Drive to a place; then, unless `attempt` is NO_ATTEMPT, attempt that passage from there. */
typedef struct {
    double cost_m; /* with the attempt */
    double p_blocked;
    int8_t place, attempt;
} Action;

/* Fails with PCCTP_OVER_LIMIT if the problem has too many targets, passages, places or basins for a
 * search. Free it even after a failure. */
Status places_init(Places *places, const Problem *problem, Error *error);
void places_free(Places *places);

/* The basins that `from` can reach if only the `closed` passages are blocked. */
BasinSet places_flood(const Places *places, BasinSet from, PassageSet closed);
uint32_t places_targets_in(const Places *places, BasinSet basins);
uint32_t places_reachable(const Places *places, PassageSet closed);

/* False if no world agrees with these passages. */
bool places_weigh(const Places *places, PassageSet open, PassageSet blocked, Evidence *evidence);

/* Adds one ambiguous passage, and all that follows from it. */
void places_suppose(const Places *places, const Evidence *before, int index, bool blocked,
                    Evidence *after);

SearchState places_first_state(const Places *places);

/* Between the two kinds of state. Narrowing forgets the edges that are not passages. */
SearchState places_narrow(const Places *places, const State *state);
void places_widen(const Places *places, SearchState state, State *wide);

/* In what follows, `state.node` must be a place, and the state not final. */

/* Lists actions among which one is optimal; returns their number. */
int places_actions(const Places *places, SearchState state, Action actions[MOST_ACTIONS]);

/* Appends the action's edges, its attempt last. False if memory runs out. */
bool places_route(const Places *places, SearchState state, Action action, EdgeList *edges);

/* An action has one outcome, or two: 0 where its passage is open, and 1 where it is blocked. */
SearchState places_outcome(const Places *places, SearchState state, Action action, int outcome);

static inline Chances places_chances(const Places *places, const Evidence *evidence, int index) {
    const Passage *passage = &places->passages[index];
    if (passages_have(evidence->open | evidence->blocked, index))
        return chances_of(passages_have(evidence->blocked, index));
    if (!passage->dependence)
        return passage->chances;
    return chances_of(
        belief_p_blocked(&places->problem->causes, &evidence->belief, passage->dependence));
}

/* The actions that drive `drive_m` to a place, and stop there or attempt a passage. */
static inline Action places_drive(double drive_m, int place) {
    return (Action){drive_m, 0, (int8_t)place, NO_ATTEMPT};
}

static inline Action places_attempt(const Places *places, const Evidence *evidence, double drive_m,
                                    int place, int attempt) {
    return (Action){drive_m + places->passages[attempt].length_m,
                    places_chances(places, evidence, attempt).blocked, (int8_t)place,
                    (int8_t)attempt};
}

static inline bool places_is_final(const Places *places, SearchState state) {
    return !state.remaining && state.node == places->node_of[places->home];
}

static inline int places_edge_of(const Places *places, int passage) {
    return places->problem->stochastic[places->passages[passage].stochastic].edge;
}

/* The node's bit among the remaining targets, or 0. */
static inline uint32_t places_target_bit(const Places *places, int node) {
    int target = places->problem->target_at[node];
    return target == NO_TARGET ? 0 : bit(target);
}

/* With up to 32 passages the key is the state itself. */
static inline Key search_state_key(SearchState state) {
    Key key = {(uint32_t)state.open | (uint64_t)state.blocked << 32,
               (uint64_t)state.node << 32 | state.remaining};
    if (!((state.open | state.blocked) >> 32))
        return key;
    key = key_with(key_with(key, (uint64_t)state.open), (uint64_t)(state.open >> 64));
    return key_with(key_with(key, (uint64_t)state.blocked), (uint64_t)(state.blocked >> 64));
}

static inline int action_outcomes(Action action) {
    return action.attempt == NO_ATTEMPT ? 1 : 2;
}

static inline double action_chance(Action action, int outcome) {
    Chances chances = chances_of(action.p_blocked);
    return outcome ? chances.blocked : chances.open;
}

static inline int passage_far_end(const Passage *passage, int place) {
    return passage->ends[passage->ends[0] == place];
}
