/* The paper's heuristic: visit the targets that are surely reachable, attempt one critical edge if
 * any target is in doubt, and go home, all by optimistic distances.
 *
 * An edge is critical if it leaves the waters that the boat can surely reach and leads on to a
 * doubtful target. To visit that target the boat must cross such an edge, and to give it up it must
 * find one blocked or cross one. So in every world its walk holds one, and goes on from the far end
 * or the near one. The bound is admissible because it takes the cheapest such edge, at the cheapest
 * point of the tour, with the cheaper outcome. */
#include "graph/state_map.h"
#include "search/heuristic.h"

typedef struct {
    TourFinder *finder;
    Budget budget;
    StateMap index_of; /* by state, with only the sure targets */
    ARRAY(double) known_m;
} Critical;

typedef struct {
    int count;
    struct {
        int near, far;
        double length_m;
    } edges[MOST_STOCHASTIC_EDGES];
} Exits;

static void find_exits(const Problem *problem, State state, BasinSet sure, Exits *exits) {
    EdgeSet touching = 0;
    for (int i = 0; i < problem->stochastic_count; i++)
        touching |= problem->stochastic[i].basins & sure ? bit(i) : 0;
    BasinSet beyond = 0;
    for (TargetSet doubtful = state.remaining & ~problem_targets_in(problem, sure); doubtful;)
        beyond |= problem->target_basin[set_pop(&doubtful)];
    beyond = problem_flood(problem, beyond, touching | state.blocked);

    exits->count = 0;
    for (EdgeSet left = touching & ~state.blocked; left;) {
        const StochasticEdge *stochastic = &problem->stochastic[set_pop(&left)];
        if (!(stochastic->basins & beyond))
            continue;
        const Edge *edge = &problem->graph->edges.items[stochastic->edge];
        int near = problem->basin_of[edge->u] & sure ? edge->u : edge->v;
        exits->edges[exits->count].near = near;
        exits->edges[exits->count].far = edge_other_end(edge, near);
        exits->edges[exits->count++].length_m = edge->length_m;
    }
}

/* The best walk from `state.node` through one exit and `state.remaining`, which are all sure. The
 * exits follow from what is known, since no doubtful target can have been visited. */
static double walk_through_exit(Critical *critical, const Exits *exits, State state) {
    int index = state_map_find(&critical->index_of, state);
    if (index != STATE_ABSENT)
        return critical->known_m.items[index];
    /* A weaker bound is still a bound. */
    if (budget_is_spent(&critical->budget, 2 * state_map_bytes(&critical->index_of)))
        return 0;
    TourFinder *finder = critical->finder;
    double best_m = INFINITY;
    for (int i = 0; i < exits->count; i++) {
        int near = exits->edges[i].near, far = exits->edges[i].far;
        double after_m = fmin(tour_length_m(finder, state.blocked, near, state.remaining),
                              tour_length_m(finder, state.blocked, far, state.remaining));
        best_m = fmin(
            best_m, route_distance_m(tour_finder_routes(finder), state.blocked, state.node, near) +
                        exits->edges[i].length_m + after_m);
    }
    for (TargetSet left = state.remaining; left;) {
        int target = set_pop(&left);
        State next = state;
        next.node = tour_finder_problem(finder)->targets[target];
        next.remaining ^= bit(target);
        best_m = fmin(best_m, route_distance_m(tour_finder_routes(finder), state.blocked,
                                               state.node, next.node) +
                                  walk_through_exit(critical, exits, next));
    }
    /* Without memory to remember it, it is merely worked out again. */
    if (ARRAY_PUSH(&critical->known_m, best_m))
        (void)state_map_put(&critical->index_of, state, critical->known_m.count - 1);
    return best_m;
}

static double estimate(void *context, State state) {
    Critical *critical = context;
    const Problem *problem = tour_finder_problem(critical->finder);
    BasinSet sure = problem_flood(problem, 1, ~state.open);
    TargetSet sure_targets = state.remaining & problem_targets_in(problem, sure);
    if (sure_targets == state.remaining)
        return tour_length_m(critical->finder, state.blocked, state.node, state.remaining);
    if (state_map_bytes(&critical->index_of) > critical->budget.bytes / 4) {
        state_map_free(&critical->index_of);
        critical->known_m.count = 0;
    }
    Exits exits;
    find_exits(problem, state, sure, &exits);
    state.remaining = sure_targets;
    return walk_through_exit(critical, &exits, state);
}

static void release(void *context) {
    Critical *critical = context;
    state_map_free(&critical->index_of);
    free(critical->known_m.items);
    free(critical);
}

Status critical_edge_heuristic(TourFinder *finder, Budget budget, Heuristic *heuristic,
                               Error *error) {
    Critical *critical = NEW(Critical, 1);
    *heuristic = (Heuristic){estimate, release, critical};
    if (!critical)
        return FAIL_NO_MEMORY(error);
    *critical = (Critical){.finder = finder, .budget = budget};
    return PCCTP_OK;
}
