/* A problem as searches see it: only the places where something can happen, and few actions.
 *
 * Between two events (a target visited, an edge attempted) the boat learns nothing, so some optimal
 * policy takes a shortest known path from each event to the next. That path is an Action. */
#pragma once

#include "graph/paths.h"
#include "graph/world_model.h"

enum {
    MOST_PLACES = MOST_TARGETS + 1 + 2 * MOST_STOCHASTIC_EDGES,
    MOST_ACTIONS = MOST_TARGETS + 2 * MOST_STOCHASTIC_EDGES,
    NO_PLACE = -1,
    NO_ATTEMPT = -1,
};

typedef ARRAY(int) EdgeList;

typedef struct {
    int ends[2]; /* places */
    double length_m;
} Passage;

/* Place t is target t; then come the start, `home`, and the other ends of passages. */
typedef struct {
    const Problem *problem;
    int count, home;
    int node_of[MOST_PLACES];
    int *place_of; /* by node, or NO_PLACE */
    /* The stochastic edges that a boat could want, under the same numbers. */
    EdgeSet useful;
    Passage passages[MOST_STOCHASTIC_EDGES];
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

/* Shortest known paths from the boat, by place. */
typedef struct {
    double distance_m[MOST_PLACES];
    int8_t previous[MOST_PLACES];
    int8_t passage[MOST_PLACES]; /* the open one taken from `previous`, or NO_ATTEMPT for a link */
    bool indirect[MOST_PLACES];  /* the path passes a place where the boat has business */
} KnownPaths;

/* Free it even after a failure. */
Status places_init(Places *places, const Problem *problem, Error *error);
void places_free(Places *places);

/* In all that follows, `state.node` must be a place, and the state not final. */
void places_known_paths(const Places *places, State state, KnownPaths *paths);

/* The actions that drive `drive_m` to a place, and stop there or attempt a passage. */
static inline Action places_drive(double drive_m, int place) {
    return (Action){drive_m, 0, (int8_t)place, NO_ATTEMPT};
}

static inline Action places_attempt(const Places *places, State state, double drive_m, int place,
                                    int attempt) {
    return (Action){drive_m + places->passages[attempt].length_m,
                    world_chances(places->problem, state, attempt).blocked, (int8_t)place,
                    (int8_t)attempt};
}

/* Lists actions among which one is optimal; returns their number. */
int places_actions(const Places *places, State state, Action actions[MOST_ACTIONS]);

/* Appends the action's edges, its attempt last. False if memory runs out. */
bool places_route(const Places *places, State state, Action action, EdgeList *edges);

/* An action has one outcome, or two: 0 where its passage is open, and 1 where it is blocked. */
State places_outcome(const Places *places, State state, Action action, int outcome);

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
