/* The paper's heuristic: visit the targets that are surely reachable, attempt one critical edge if
 * any target is in doubt, and go home, all by optimistic distances.
 *
 * An edge is critical if it leaves the waters that the boat can surely reach and leads on to a
 * doubtful target. To visit that target the boat must cross such an edge, and to give it up it must
 * find one blocked or cross one. So in every world its walk holds one, and goes on from the far end
 * or the near one. The bound is admissible because it takes the cheapest such edge, at the cheapest
 * point of the tour, with the cheaper outcome.
 *
 * Through a cause the boat may give a target up without going near it, so while a crossing with a
 * cause is ambiguous only the sure targets count. */
#include "base/key_map.h"
#include "search/heuristic.h"

typedef struct {
    const Places *places;
    TourFinder *finder;
    State wide; /* the state in question, as the finder takes it */
    Budget budget;
    KeyMap index_of; /* by state, with only the sure targets */
    ARRAY(double) known_m;
} Critical;

typedef struct {
    int count;
    struct {
        int near, far;
        double length_m;
    } edges[MOST_PASSAGES];
} Exits;

static void find_exits(const Places *places, SearchState state, BasinSet sure, Exits *exits) {
    PassageSet touching = 0;
    for (int i = 0; i < places->passage_count; i++)
        touching |= places->passages[i].basins & sure ? passage_bit(i) : 0;
    BasinSet beyond = 0;
    for (uint32_t doubtful = state.remaining & ~places_targets_in(places, sure); doubtful;)
        beyond |= places->basin_of[set_pop(&doubtful)];
    beyond = places_flood(places, beyond, touching | state.blocked);

    exits->count = 0;
    for (PassageSet left = touching & ~state.blocked; left;) {
        const Passage *passage = &places->passages[passages_pop(&left)];
        if (!(passage->basins & beyond))
            continue;
        int near = passage->ends[!(places->basin_of[passage->ends[0]] & sure)];
        exits->edges[exits->count].near = places->node_of[near];
        exits->edges[exits->count].far = places->node_of[passage_far_end(passage, near)];
        exits->edges[exits->count++].length_m = passage->length_m;
    }
}

/* The best walk from `state.node` through one exit and `state.remaining`, which are all sure. The
 * exits follow from what is known, since no doubtful target can have been visited. */
static double walk_through_exit(Critical *critical, const Exits *exits, SearchState state) {
    int index = key_map_find(&critical->index_of, search_state_key(state));
    if (index != KEY_ABSENT)
        return critical->known_m.items[index];
    /* A weaker bound is still a bound. */
    if (budget_is_spent(&critical->budget, 2 * key_map_bytes(&critical->index_of)))
        return 0;
    TourFinder *finder = critical->finder;
    const Knowledge *known = &critical->wide.known;
    TargetSet stops = {{state.remaining}};
    double best_m = INFINITY;
    for (int i = 0; i < exits->count; i++) {
        int near = exits->edges[i].near, far = exits->edges[i].far;
        double after_m = fmin(tour_length_m(finder, known, near, stops),
                              tour_length_m(finder, known, far, stops));
        best_m =
            fmin(best_m, route_distance_m(tour_finder_routes(finder), known, state.node, near) +
                             exits->edges[i].length_m + after_m);
    }
    for (uint32_t left = state.remaining; left;) {
        int target = set_pop(&left);
        SearchState next = state;
        next.node = critical->places->node_of[target];
        next.remaining ^= bit(target);
        best_m = fmin(best_m,
                      route_distance_m(tour_finder_routes(finder), known, state.node, next.node) +
                          walk_through_exit(critical, exits, next));
    }
    /* Without memory to remember it, it is merely worked out again. */
    if (ARRAY_PUSH(&critical->known_m, best_m))
        (void)key_map_put(&critical->index_of, search_state_key(state),
                          critical->known_m.count - 1);
    return best_m;
}

static double estimate(void *context, SearchState state) {
    Critical *critical = context;
    const Places *places = critical->places;
    places_widen(places, state, &critical->wide);
    BasinSet sure = places_flood(places, 1, ~state.open);
    uint32_t sure_targets = state.remaining & places_targets_in(places, sure);
    critical->wide.remaining.words[0] = sure_targets;
    if (sure_targets == state.remaining ||
        (places->crossings & places->dependent & ~(state.open | state.blocked)))
        return tour_length_m(critical->finder, &critical->wide.known, state.node,
                             critical->wide.remaining);
    if (key_map_bytes(&critical->index_of) > critical->budget.bytes / 4) {
        key_map_free(&critical->index_of);
        critical->known_m.count = 0;
    }
    Exits exits;
    find_exits(places, state, sure, &exits);
    state.remaining = sure_targets;
    return walk_through_exit(critical, &exits, state);
}

static void release(void *context) {
    Critical *critical = context;
    key_map_free(&critical->index_of);
    free(critical->known_m.items);
    free(critical);
}

Status critical_edge_heuristic(const Places *places, TourFinder *finder, Budget budget,
                               Heuristic *heuristic, Error *error) {
    Critical *critical = NEW(Critical, 1);
    *heuristic = (Heuristic){estimate, release, critical};
    if (!critical)
        return FAIL_NO_MEMORY(error);
    *critical = (Critical){.places = places, .finder = finder, .budget = budget};
    return PCCTP_OK;
}
