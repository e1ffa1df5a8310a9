#include "search/places.h"

#include <string.h>

static Status refuse(Error *error) {
    return FAIL(error, PCCTP_OVER_LIMIT,
                "a search takes at most %d targets, and %d stochastic edges that are worth trying "
                "among %d nodes in %d separate waters",
                MOST_SEARCHED_TARGETS, MOST_PASSAGES, MOST_PLACES, MOST_BASINS);
}

/* NO_PLACE if there is no room. */
static int add_place(Places *places, int node) {
    if (places->place_of[node] == NO_PLACE && places->count < MOST_PLACES) {
        int basin = places->problem->basin_of[node];
        places->node_of[places->count] = node;
        places->basin_of[places->count] = basin == NO_BASIN ? 0 : (BasinSet)1 << basin;
        places->place_of[node] = places->count++;
    }
    return places->place_of[node];
}

/* An edge no shorter than a safe path between its ends is never wanted: that path does all that
 * the edge could, at no more cost, and the edge's state decides nothing else. One with a cause
 * may be worth attempting for what it tells of others. */
static Status add_passages(Places *places, RouteCache *routes, const Knowledge *all_blocked,
                           Error *error) {
    const Problem *problem = places->problem;
    for (int i = 0; i < problem->stochastic_count; i++) {
        const Edge *edge = &problem->graph->edges.items[problem->stochastic[i].edge];
        const int *basins = problem->stochastic[i].basins;
        const Dependence *dependence = causes_of(&problem->causes, i);
        bool crossing = basins[0] != basins[1];
        if (basins[0] == NO_BASIN ||
            (!crossing && !dependence &&
             route_distance_m(routes, all_blocked, edge->v, edge->u) <= edge->length_m))
            continue;
        int u = add_place(places, edge->u), v = add_place(places, edge->v);
        if (u == NO_PLACE || v == NO_PLACE || places->passage_count == MOST_PASSAGES)
            return refuse(error);
        PassageSet added = passage_bit(places->passage_count);
        places->passages[places->passage_count++] =
            (Passage){{u, v},         i,
                      edge->length_m, world_first_chances(edge),
                      dependence,     places->basin_of[u] | places->basin_of[v]};
        places->all |= added;
        places->crossings |= crossing ? added : 0;
        places->dependent |= dependence ? added : 0;
        places->at[u] |= added;
        places->at[v] |= added;
    }
    return PCCTP_OK;
}

static bool add_links(Places *places, const Knowledge *all_blocked) {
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
        path_tree_grow((Metric){problem, all_blocked, NULL}, places->node_of[to], is_place, tree);
        for (int from = 0; from < count; from++)
            places->link_m[from * count + to] = tree->distance_m[places->node_of[from]];
    }
    return true;
}

Status places_init(Places *places, const Problem *problem, Error *error) {
    *places = (Places){.problem = problem};
    if (problem->target_count > MOST_SEARCHED_TARGETS || problem->basin_count > MOST_BASINS)
        return refuse(error);
    places->place_of = ARENA_NEW(&places->arena, int, problem->graph->nodes.count);
    if (!places->place_of)
        return FAIL_NO_MEMORY(error);
    for (int node = 0; node < problem->graph->nodes.count; node++)
        places->place_of[node] = NO_PLACE;
    for (int target = 0; target < problem->target_count; target++)
        add_place(places, problem->targets[target]);
    places->home = add_place(places, problem->graph->start);

    Knowledge all_blocked = {0};
    for (int i = 0; i < problem->stochastic_count; i++)
        bits_add(all_blocked.blocked.words, i);
    RouteCache *routes;
    TRY(route_cache_create(problem, ROUTES_OPTIMISTIC, &routes, error));
    Status status = add_passages(places, routes, &all_blocked, error);
    route_cache_free(routes);
    TRY(status);
    return add_links(places, &all_blocked) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void places_free(Places *places) {
    arena_free(&places->arena);
}

BasinSet places_flood(const Places *places, BasinSet from, PassageSet closed) {
    BasinSet every = ~(BasinSet)0 >> (MOST_BASINS - places->problem->basin_count);
    for (BasinSet before = 0; before != from;) {
        before = from;
        for (PassageSet left = places->crossings & ~closed; left && from != every;) {
            BasinSet ends = places->passages[passages_pop(&left)].basins;
            from |= ends & from ? ends : 0;
        }
    }
    return from;
}

uint32_t places_targets_in(const Places *places, BasinSet basins) {
    uint32_t targets = 0;
    for (int target = 0; target < places->home; target++)
        targets |= places->basin_of[target] & basins ? bit(target) : 0;
    return targets;
}

uint32_t places_reachable(const Places *places, PassageSet closed) {
    return places_targets_in(places, places_flood(places, 1, closed));
}

bool places_weigh(const Places *places, PassageSet open, PassageSet blocked, Evidence *evidence) {
    const Causes *causes = &places->problem->causes;
    evidence->open = open;
    evidence->blocked = blocked;
    evidence->belief.informed = false;
    for (PassageSet left = (open | blocked) & places->dependent; left;) {
        int index = passages_pop(&left);
        const Dependence *edge = places->passages[index].dependence;
        bool is_blocked = passages_have(blocked, index);
        if (!belief_allows(causes, &evidence->belief, edge, is_blocked))
            return false;
        bool tells = belief_allows(causes, &evidence->belief, edge, !is_blocked);
        if (tells)
            belief_observe(causes, &evidence->belief, edge, is_blocked);
        problem_spend(places->problem, 8 + (tells ? 4 * causes->state_count : 0));
    }
    return true;
}

void places_suppose(const Places *places, const Evidence *before, int index, bool blocked,
                    Evidence *after) {
    const Causes *causes = &places->problem->causes;
    after->open = before->open | (blocked ? 0 : passage_bit(index));
    after->blocked = before->blocked | (blocked ? passage_bit(index) : 0);
    if (after != before)
        belief_copy(causes, &after->belief, &before->belief);
    const Dependence *observed = places->passages[index].dependence;
    problem_spend(places->problem, 5 * causes->state_count);
    if (!observed || !belief_observe(causes, &after->belief, observed, blocked))
        return;
    for (PassageSet left = places->dependent & ~(after->open | after->blocked); left;) {
        int other = passages_pop(&left);
        const Dependence *edge = places->passages[other].dependence;
        after->open |= belief_allows(causes, &after->belief, edge, true) ? 0 : passage_bit(other);
        after->blocked |=
            belief_allows(causes, &after->belief, edge, false) ? 0 : passage_bit(other);
        problem_spend(places->problem, 8);
    }
}

SearchState places_first_state(const Places *places) {
    return (SearchState){.node = places->node_of[places->home],
                         .remaining = places_reachable(places, 0)};
}

SearchState places_narrow(const Places *places, const State *state) {
    SearchState narrow = {.node = state->node, .remaining = (uint32_t)state->remaining.words[0]};
    for (int i = 0; i < places->passage_count; i++) {
        int index = places->passages[i].stochastic;
        narrow.open |= (PassageSet)edges_has(&state->known.open, index) << i;
        narrow.blocked |= (PassageSet)edges_has(&state->known.blocked, index) << i;
    }
    return narrow;
}

void places_widen(const Places *places, SearchState state, State *wide) {
    wide->node = state.node;
    wide->remaining = (TargetSet){{state.remaining}};
    wide->known.failure_count = wide->known.news_count = 0;
    Evidence evidence;
    places_weigh(places, state.open, state.blocked, &evidence);
    belief_copy(&places->problem->causes, &wide->known.belief, &evidence.belief);
    size_t bytes = sizeof(uint64_t) * (places->problem->edge_words + !places->problem->edge_words);
    memset(&wide->known.open, 0, bytes);
    memset(&wide->known.blocked, 0, bytes);
    while (state.open)
        bits_add(wide->known.open.words, places->passages[passages_pop(&state.open)].stochastic);
    while (state.blocked)
        bits_add(wide->known.blocked.words,
                 places->passages[passages_pop(&state.blocked)].stochastic);
}
