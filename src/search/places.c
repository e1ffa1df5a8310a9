#include "search/places.h"

#include <assert.h>

static int add_place(Places *places, int node) {
    if (places->place_of[node] == NO_PLACE) {
        places->node_of[places->count] = node;
        places->place_of[node] = places->count++;
    }
    return places->place_of[node];
}

/* An edge no shorter than a safe path between its ends is never wanted: that path does all that
 * the edge could, at no more cost, and the edge's state decides nothing else. */
static void add_passages(Places *places, PathTree *scratch) {
    const Problem *problem = places->problem;
    for (int i = 0; i < problem->stochastic_count; i++) {
        const Edge *edge = &problem->graph->edges.items[problem->stochastic[i].edge];
        if (!problem->stochastic[i].basins)
            continue;
        if (!(problem->crossings & bit(i))) {
            path_tree_grow(problem, edge->u, ~(EdgeSet)0, NULL, scratch);
            if (scratch->distance_m[edge->v] <= edge->length_m)
                continue;
        }
        places->useful |= bit(i);
        int u = add_place(places, edge->u), v = add_place(places, edge->v);
        places->passages[i] = (Passage){{u, v}, edge->length_m};
    }
}

static bool add_links(Places *places) {
    const Problem *problem = places->problem;
    int count = places->count;
    bool *is_place = ARENA_NEW(&places->arena, bool, problem->graph->nodes.count);
    places->link_m = ARENA_NEW(&places->arena, double, count *count);
    if (!is_place || !places->link_m)
        return false;
    for (int place = 0; place < count; place++)
        is_place[places->node_of[place]] = true;
    for (int to = 0; to < count; to++) {
        PathTree *tree = &places->links[to];
        if (!path_tree_allocate(problem, &places->arena, tree))
            return false;
        path_tree_grow(problem, places->node_of[to], ~(EdgeSet)0, is_place, tree);
        for (int from = 0; from < count; from++)
            places->link_m[from * count + to] = tree->distance_m[places->node_of[from]];
    }
    return true;
}

Status places_init(Places *places, const Problem *problem, Error *error) {
    *places = (Places){.problem = problem};
    PathTree scratch;
    places->place_of = ARENA_NEW(&places->arena, int, problem->graph->nodes.count);
    if (!places->place_of || !path_tree_allocate(problem, &places->arena, &scratch))
        return FAIL_NO_MEMORY(error);
    for (int node = 0; node < problem->graph->nodes.count; node++)
        places->place_of[node] = NO_PLACE;
    for (int target = 0; target < problem->target_count; target++)
        add_place(places, problem->targets[target]);
    places->home = add_place(places, problem->graph->start);
    add_passages(places, &scratch);
    return add_links(places) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void places_free(Places *places) {
    arena_free(&places->arena);
}

/* Whether arriving there visits a target or ends the mission. */
static bool has_business(const Places *places, State state, int place) {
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

void places_known_paths(const Places *places, State state, KnownPaths *paths) {
    int count = places->count, unsettled[MOST_PLACES];
    for (int place = 0; place < count; place++) {
        paths->distance_m[place] = INFINITY;
        paths->indirect[place] = false;
        unsettled[place] = place;
    }
    int nearest = places->place_of[state.node];
    assert(nearest != NO_PLACE);
    paths->distance_m[nearest] = 0;
    paths->previous[nearest] = NO_PLACE;
    for (int left = count; nearest >= 0;) {
        int from = unsettled[nearest];
        unsettled[nearest] = unsettled[--left];
        bool indirect = paths->indirect[from] || has_business(places, state, from);
        for (EdgeSet open = state.open & places->useful; open;) {
            int index = set_pop(&open);
            const Passage *passage = &places->passages[index];
            if (passage->ends[0] == from || passage->ends[1] == from)
                relax(paths, from, passage_far_end(passage, from), passage->length_m, index,
                      indirect);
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
int places_actions(const Places *places, State state, Action actions[MOST_ACTIONS]) {
    KnownPaths paths;
    places_known_paths(places, state, &paths);
    int count = 0;
    for (int place = 0; place <= places->home; place++)
        if (has_business(places, state, place) && isfinite(paths.distance_m[place]) &&
            !paths.indirect[place])
            actions[count++] = places_drive(paths.distance_m[place], place);
    for (EdgeSet ambiguous = places->useful & ~(state.open | state.blocked); ambiguous;) {
        int index = set_pop(&ambiguous);
        const Passage *passage = &places->passages[index];
        for (int end = 0; end < 2; end++) {
            int place = passage->ends[end];
            if (isfinite(paths.distance_m[place]) && !paths.indirect[place] &&
                !has_business(places, state, place))
                actions[count++] =
                    places_attempt(places, state, paths.distance_m[place], place, index);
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
        return ARRAY_PUSH(edges, problem->stochastic[paths->passage[to]].edge);
    for (int node = places->node_of[from]; node != places->node_of[to];) {
        int edge = places->links[to].first_edge[node];
        if (!ARRAY_PUSH(edges, edge))
            return false;
        node = edge_other_end(&problem->graph->edges.items[edge], node);
    }
    return true;
}

bool places_route(const Places *places, State state, Action action, EdgeList *edges) {
    KnownPaths paths;
    places_known_paths(places, state, &paths);
    return append_path(places, &paths, action.place, edges) &&
           (action.attempt == NO_ATTEMPT ||
            ARRAY_PUSH(edges, places->problem->stochastic[action.attempt].edge));
}

State places_outcome(const Places *places, State state, Action action, int outcome) {
    const Problem *problem = places->problem;
    state.node = places->node_of[action.place];
    state.remaining &= ~problem->target_at[state.node];
    if (action.attempt == NO_ATTEMPT)
        return state;
    int edge = problem->stochastic[action.attempt].edge;
    return outcome ? state_after_blocking(problem, state, edge)
                   : state_after_crossing(problem, state, edge);
}
