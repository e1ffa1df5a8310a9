/* The actions of places.h. */
#include "search/places.h"

#include <assert.h>

/* Shortest known paths from the boat, by place. */
typedef struct {
    double distance_m[MOST_PLACES];
    int8_t previous[MOST_PLACES];
    int8_t passage[MOST_PLACES]; /* the open one taken from `previous`, or NO_ATTEMPT for a link */
    bool indirect[MOST_PLACES];  /* the path passes a place where the boat has business */
} KnownPaths;

/* Whether arriving there visits a target or ends the mission. */
static bool has_business(const Places *places, SearchState state, int place) {
    if (!state.remaining)
        return place == places->home;
    return place < places->home && (state.remaining & bit(place));
}

static void relax(KnownPaths *paths, int from, int to, double length_m, int passage,
                  bool indirect) {
    double through_m = paths->distance_m[from] + length_m;
    if (through_m < paths->distance_m[to]) {
        paths->distance_m[to] = through_m;
        paths->previous[to] = (int8_t)from;
        paths->passage[to] = (int8_t)passage;
        paths->indirect[to] = indirect;
    }
}

static void find_known_paths(const Places *places, SearchState state, KnownPaths *paths) {
    int count = places->count, unsettled[MOST_PLACES];
    for (int place = 0; place < count; place++) {
        paths->distance_m[place] = INFINITY;
        paths->indirect[place] = false;
        unsettled[place] = place;
    }
    problem_spend(places->problem, 2 * count * count);
    int nearest = places->place_of[state.node];
    assert(nearest != NO_PLACE);
    paths->distance_m[nearest] = 0;
    paths->previous[nearest] = NO_PLACE;
    for (int left = count; nearest >= 0;) {
        int from = unsettled[nearest];
        unsettled[nearest] = unsettled[--left];
        bool indirect = paths->indirect[from] || has_business(places, state, from);
        for (PassageSet open = state.open & places->at[from]; open;) {
            int index = passages_pop(&open);
            const Passage *passage = &places->passages[index];
            relax(paths, from, passage_far_end(passage, from), passage->length_m, index, indirect);
        }
        nearest = -1;
        double nearest_m = INFINITY;
        for (int i = 0; i < left; i++) {
            int to = unsettled[i];
            relax(paths, from, to, places->link_m[from * count + to], NO_ATTEMPT, indirect);
            nearest = paths->distance_m[to] < nearest_m ? i : nearest;
            nearest_m = paths->distance_m[to] < nearest_m ? paths->distance_m[to] : nearest_m;
        }
    }
}

/* An action that passes a remaining target is left out: it costs the same as going to that target
 * and carrying on, which is listed. */
int places_actions(const Places *places, SearchState state, Action actions[MOST_ACTIONS]) {
    KnownPaths paths;
    find_known_paths(places, state, &paths);
    Evidence evidence;
    places_weigh(places, state.open, state.blocked, &evidence);
    problem_spend(places->problem,
                  2 * places->problem->causes.state_count *
                      passages_count(places->dependent & ~(state.open | state.blocked)));
    int count = 0;
    for (int place = 0; place <= places->home; place++)
        if (has_business(places, state, place) && isfinite(paths.distance_m[place]) &&
            !paths.indirect[place])
            actions[count++] = places_drive(paths.distance_m[place], place);
    for (PassageSet ambiguous = places->all & ~(state.open | state.blocked); ambiguous;) {
        int index = passages_pop(&ambiguous);
        const Passage *passage = &places->passages[index];
        for (int end = 0; end < 2; end++) {
            int place = passage->ends[end];
            if (isfinite(paths.distance_m[place]) && !paths.indirect[place] &&
                !has_business(places, state, place))
                actions[count++] =
                    places_attempt(places, &evidence, paths.distance_m[place], place, index);
        }
    }
    assert(count > 0 && count <= MOST_ACTIONS); /* a state that is not final has a way on */
    return count;
}

static bool append_path(const Places *places, const KnownPaths *paths, int to, EdgeList *edges) {
    int from = (int)paths->previous[to];
    if (from == NO_PLACE)
        return true;
    if (!append_path(places, paths, from, edges))
        return false;
    const Problem *problem = places->problem;
    if (paths->passage[to] != NO_ATTEMPT)
        return ARRAY_PUSH(edges, places_edge_of(places, paths->passage[to]));
    for (int node = places->node_of[from]; node != places->node_of[to];) {
        int edge = places->links[to].first_edge[node];
        if (!ARRAY_PUSH(edges, edge))
            return false;
        node = edge_other_end(&problem->graph->edges.items[edge], node);
    }
    return true;
}

bool places_route(const Places *places, SearchState state, Action action, EdgeList *edges) {
    KnownPaths paths;
    find_known_paths(places, state, &paths);
    return append_path(places, &paths, action.place, edges) &&
           (action.attempt == NO_ATTEMPT ||
            ARRAY_PUSH(edges, places_edge_of(places, action.attempt)));
}

SearchState places_outcome(const Places *places, SearchState state, Action action, int outcome) {
    int place = (uint8_t)action.place;
    state.remaining &= ~places_target_bit(places, places->node_of[place]);
    if (action.attempt != NO_ATTEMPT) {
        Evidence evidence;
        places_weigh(places, state.open, state.blocked, &evidence);
        places_suppose(places, &evidence, action.attempt, outcome, &evidence);
        if (evidence.blocked & ~state.blocked & places->crossings)
            state.remaining &= places_reachable(places, evidence.blocked);
        state.open = evidence.open;
        state.blocked = evidence.blocked;
        place = outcome ? place : passage_far_end(&places->passages[action.attempt], place);
        state.remaining &= ~places_target_bit(places, places->node_of[place]);
    }
    state.node = places->node_of[place];
    return state;
}
