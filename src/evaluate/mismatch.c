#include "evaluate/mismatch.h"

#include <string.h>

#include "courses/recovery.h"
#include "evaluate/referee.h"

/* A voyage carries the true state. The boat's own two are worked out again from its route. */
typedef struct {
    Referee referee;
    Route route;
    const Problem *truth;
    bool counting; /* missed targets, and not metres */
    Recovery recovery;
    RouteCache *true_routes;
    int moves_replayed;
    State believed;
} Mismatch;

static void apply(Mismatch *mismatch, Move move) {
    recovery_move(&mismatch->recovery, &mismatch->believed, move.edge, move.blocked);
    mismatch->moves_replayed++;
}

static void replay(Mismatch *mismatch, const Voyage *voyage) {
    if (mismatch->moves_replayed == voyage->move_count)
        return;
    problem_first_state(mismatch->referee.problem, &mismatch->believed);
    recovery_restart(&mismatch->recovery);
    problem_spend(mismatch->truth, 300 + 40 * voyage->move_count);
    for (mismatch->moves_replayed = 0; mismatch->moves_replayed < voyage->move_count;)
        apply(mismatch, mismatch->route.moves.items[mismatch->moves_replayed]);
}

static bool is_over(const Mismatch *mismatch) {
    const Recovery *recovery = &mismatch->recovery;
    return recovery->surprised ? state_is_final(&recovery->problem, &recovery->seen)
                               : state_is_final(mismatch->referee.problem, &mismatch->believed);
}

static Status resolve(void *context, Voyage *voyage, int edge, bool blocked, Error *error) {
    Mismatch *mismatch = context;
    const Problem *truth = mismatch->truth;
    replay(mismatch, voyage);
    if (is_over(mismatch)) {
        state_learn(truth, &voyage->state, truth->stochastic_of[edge], blocked);
        return PCCTP_OK;
    }
    Move move = {edge, voyage->state.node, blocked};
    mismatch->route.moves.count = voyage->move_count;
    if (!ARRAY_PUSH(&mismatch->route.moves, move))
        return FAIL_NO_MEMORY(error);
    bool was_surprised = mismatch->recovery.surprised;
    apply(mismatch, move);
    if (mismatch->recovery.surprised != was_surprised)
        voyage->memory = (Memory){0};
    voyage_move(truth, voyage, edge, blocked);
    return PCCTP_OK;
}

/* An edge whose state is needed to tell whether an unvisited target could be reached, or NO_EDGE.
 */
static int edge_in_doubt(Mismatch *mismatch, const State *state) {
    const Problem *truth = mismatch->truth;
    const int *first_edge =
        route_tree(mismatch->true_routes, &state->known, truth->graph->start)->first_edge;
    FOR_EACH_TARGET (target, state->remaining)
        for (int node = truth->targets[target]; node != truth->graph->start;
             node = edge_other_end(&truth->graph->edges.items[first_edge[node]], node))
            if (state_is_ambiguous(truth, state, first_edge[node]))
                return first_edge[node];
    return NO_EDGE;
}

static Status choose_edge(Mismatch *mismatch, Voyage *voyage, int *idle_moves, int *edge,
                          Error *error) {
    if (!mismatch->recovery.surprised)
        return referee_ask(&mismatch->referee, &mismatch->believed, voyage, idle_moves, edge,
                           error);
    Itinerary itinerary;
    memcpy(&itinerary, &voyage->memory, sizeof itinerary);
    *edge = recovery_next_edge(&mismatch->recovery, &itinerary);
    memcpy(&voyage->memory, &itinerary, sizeof itinerary);
    return PCCTP_OK;
}

static Status advance(void *context, Voyage *voyage, int *edge, Error *error) {
    Mismatch *mismatch = context;
    replay(mismatch, voyage);
    for (int idle_moves = 0; !is_over(mismatch);) {
        TRY(choose_edge(mismatch, voyage, &idle_moves, edge, error));
        if (state_is_ambiguous(mismatch->truth, &voyage->state, *edge))
            return PCCTP_OK;
        TRY(resolve(mismatch, voyage, *edge,
                    state_knows_blocked(mismatch->truth, &voyage->state, *edge), error));
    }
    *edge = mismatch->counting ? edge_in_doubt(mismatch, &voyage->state) : NO_EDGE;
    if (mismatch->counting && *edge == NO_EDGE)
        voyage->driven_m = targets_count(voyage->state.remaining);
    return PCCTP_OK;
}

static Status prepare(Mismatch *mismatch, Error *error) {
    const Planner *planner = mismatch->referee.planner;
    TRY(recovery_init(&mismatch->recovery, planner->problem, mismatch->truth->graph,
                      planner_budget(planner).bytes / 4, error));
    return route_cache_create(mismatch->truth, ROUTES_OPTIMISTIC, &mismatch->true_routes, error);
}

Status mismatch_judge(Planner *planner, const Problem *truth, Effort effort, double *world_costs_m,
                      Expectation *cost, Expectation *missed, long *decisions, Error *error) {
    Mismatch *mismatch = NEW(Mismatch, 1);
    if (!mismatch)
        return FAIL_NO_MEMORY(error);
    mismatch->referee = (Referee){planner, planner->problem, &mismatch->route, 0};
    mismatch->truth = truth;
    mismatch->moves_replayed = -1;
    Agent agent = {advance, resolve, mismatch};
    Status status = prepare(mismatch, error);
    if (status == PCCTP_OK)
        status = expect(truth, agent, effort, world_costs_m, cost, error);
    *decisions = mismatch->referee.decisions;
    mismatch->counting = true;
    if (status == PCCTP_OK && missed)
        status = expect(truth, agent, effort, NULL, missed, error);
    route_cache_free(mismatch->true_routes);
    recovery_free(&mismatch->recovery);
    free(mismatch->route.moves.items);
    free(mismatch);
    return status;
}
