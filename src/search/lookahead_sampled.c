#include <string.h>

#include "courses/walker.h"
#include "search/lookahead.h"

enum { RIVALS = 5, FEWEST_TRIED = 8, MOST_TRIED = 512, COURSES_TO_AFFORD = 12 };

/* A rival is taken only if it gains more than this many standard errors. */
static const double least_evidence = 1.3;

static const double least_chance = 1e-4;

/* Drive by known edges to a node; then, unless `attempt` is NO_EDGE, attempt that edge. */
typedef struct {
    int node, attempt;
    double promise_m; /* its length, and the way from its outcomes to the nearest target */
} Rival;

typedef struct {
    const Problem *problem;
    TourFinder *tours;
    RouteCache *known_routes;
    Budget budget;
    Walker walker;
    Voyage voyage; /* that the walker starts from */
    int world_count, worlds[MOST_TRIED];
    double *to_nearest_m; /* by node */
    /* The decisions made: where each begins in `decided`, which ends it with NO_EDGE. */
    KeyMap decision_at;
    EdgeList decided, trial, best;
} SampledLookahead;

/* The edges that `tours` would drive up to its next target, attempt or end. */
static bool trace_tours(SampledLookahead *lookahead, const State *from, Itinerary itinerary,
                        EdgeList *edges) {
    const Problem *problem = lookahead->problem;
    State state = *from;
    for (int left = targets_count(state.remaining);;) {
        int edge = tour_next_edge(lookahead->tours, &state, &itinerary);
        if (!ARRAY_PUSH(edges, edge))
            return false;
        if (state_is_ambiguous(problem, &state, edge))
            return true;
        state_cross(problem, &state, edge);
        if (targets_count(state.remaining) < left || state_is_final(problem, &state))
            return true;
    }
}

static bool trace_rival(SampledLookahead *lookahead, const State *state, Rival rival,
                        EdgeList *edges) {
    const int *first_edge =
        route_tree(lookahead->known_routes, &state->known, rival.node)->first_edge;
    for (int node = state->node; node != rival.node;) {
        if (!ARRAY_PUSH(edges, first_edge[node]))
            return false;
        node = edge_other_end(&lookahead->problem->graph->edges.items[first_edge[node]], node);
    }
    return rival.attempt == NO_EDGE || ARRAY_PUSH(edges, rival.attempt);
}

static void measure_to_nearest(SampledLookahead *lookahead, const State *state) {
    const Problem *problem = lookahead->problem;
    RouteCache *routes = tour_finder_routes(lookahead->tours);
    int node_count = problem->graph->nodes.count;
    const double *home_m = route_tree(routes, &state->known, problem->graph->start)->distance_m;
    for (int node = 0; node < node_count; node++)
        lookahead->to_nearest_m[node] = targets_any(state->remaining) ? INFINITY : home_m[node];
    FOR_EACH_TARGET (target, state->remaining) {
        const double *to_m =
            route_tree(routes, &state->known, problem->targets[target])->distance_m;
        for (int node = 0; node < node_count; node++)
            lookahead->to_nearest_m[node] = fmin(lookahead->to_nearest_m[node], to_m[node]);
    }
}

static void consider(Rival rivals[RIVALS + 1], int *count, Rival rival) {
    int at = *count;
    for (; at > 0 && rivals[at - 1].promise_m > rival.promise_m; at--)
        rivals[at] = rivals[at - 1];
    rivals[at] = rival;
    *count += *count < RIVALS;
}

static int list_rivals(SampledLookahead *lookahead, const State *state, Rival rivals[RIVALS + 1]) {
    const Problem *problem = lookahead->problem;
    measure_to_nearest(lookahead, state);
    const double *drive_m =
        route_tree(lookahead->known_routes, &state->known, state->node)->distance_m;
    int count = 0;
    for (int node = 0; node < problem->graph->nodes.count; node++) {
        if (isinf(drive_m[node]))
            continue;
        int target = problem->target_at[node];
        if (targets_any(state->remaining)
                ? target != NO_TARGET && targets_has(state->remaining, target)
                : node == problem->graph->start) {
            consider(rivals, &count, (Rival){node, NO_EDGE, drive_m[node]});
            continue;
        }
        for (int i = problem->first_arc[node]; i < problem->first_arc[node + 1]; i++) {
            const Arc *arc = &problem->arcs[i];
            if (!state_is_ambiguous(problem, state, arc->edge))
                continue;
            double rest_m =
                chances_mean(world_chances(problem, &state->known, arc->stochastic),
                             lookahead->to_nearest_m[arc->to], lookahead->to_nearest_m[node]);
            consider(rivals, &count,
                     (Rival){node, arc->edge, drive_m[node] + arc->length_m + rest_m});
        }
    }
    return count;
}

/* The cost in each world of driving the edges and then leaving it to the agent, over both outcomes
 * of an attempt. */
static Status try_edges(SampledLookahead *lookahead, const State *state, const Bookmark *bookmark,
                        const EdgeList *edges, uint64_t series, double *costs_m) {
    const Problem *problem = lookahead->problem;
    int last = edges->items[edges->count - 1];
    bool attempts = state_is_ambiguous(problem, state, last);
    Chances chances = attempts ? world_chances(problem, &state->known, problem->stochastic_of[last])
                               : chances_of(0);
    Ending endings[2][MOST_TRIED] = {{{0}}};
    for (int blocked = 0; blocked <= attempts; blocked++) {
        Voyage *voyage = &lookahead->voyage;
        *voyage = (Voyage){.state = *state};
        memcpy(&voyage->memory, &(Itinerary){bookmark->itinerary.order, 0}, sizeof(Itinerary));
        for (int i = 0; i < edges->count; i++)
            voyage_move(problem, voyage, edges->items[i], blocked && i == edges->count - 1);
        TRY(walker_drive(&lookahead->walker, series, lookahead->worlds, lookahead->world_count,
                         endings[blocked]));
    }
    for (int i = 0; i < lookahead->world_count; i++)
        costs_m[i] = chances_mean(chances, endings[0][i].cost_m, endings[1][i].cost_m);
    return PCCTP_OK;
}

/* The mean gain, less what luck could well explain. */
static double sure_gain_m(const double *usual_m, const double *rival_m, int count) {
    double mean_m = 0, variance_m2 = 0;
    for (int i = 0; i < count; i++)
        mean_m += (usual_m[i] - rival_m[i]) / count;
    for (int i = 0; i < count; i++) {
        double deviation_m = usual_m[i] - rival_m[i] - mean_m;
        variance_m2 += deviation_m * deviation_m / (count * (count - 1.0));
    }
    return mean_m - least_evidence * sqrt(variance_m2) - 1e-9 * usual_m[0];
}

static Status decide(SampledLookahead *lookahead, const State *state, const Bookmark *bookmark,
                     uint64_t series, Error *error) {
    double usual_m[MOST_TRIED] = {0}, rival_m[MOST_TRIED] = {0}, best_gain_m = 0;
    lookahead->best.count = 0;
    if (!trace_tours(lookahead, state, bookmark->itinerary, &lookahead->best))
        return FAIL_NO_MEMORY(error);
    TRY(try_edges(lookahead, state, bookmark, &lookahead->best, series, usual_m));
    Rival rivals[RIVALS + 1];
    int count = list_rivals(lookahead, state, rivals),
        usual_edge = lookahead->best.items[lookahead->best.count - 1];
    for (int i = 0; i < count && !budget_is_over(&lookahead->budget); i++) {
        if (rivals[i].attempt == usual_edge)
            continue;
        lookahead->trial.count = 0;
        if (!trace_rival(lookahead, state, rivals[i], &lookahead->trial))
            return FAIL_NO_MEMORY(error);
        TRY(try_edges(lookahead, state, bookmark, &lookahead->trial, series, rival_m));
        double gain_m = sure_gain_m(usual_m, rival_m, lookahead->world_count);
        if (gain_m > best_gain_m) {
            EdgeList beaten = lookahead->best;
            lookahead->best = lookahead->trial;
            lookahead->trial = beaten;
            best_gain_m = gain_m;
        }
    }
    return PCCTP_OK;
}

static Status next_edges(void *context, const State *state, Bookmark *bookmark, EdgeList *edges,
                         Error *error) {
    SampledLookahead *lookahead = context;
    Key key = state_key(lookahead->problem, state);
    int at = key_map_find(&lookahead->decision_at, key);
    if (at == KEY_ABSENT &&
        budget_is_spent(&lookahead->budget, key_map_bytes(&lookahead->decision_at)))
        return PCCTP_OK;
    /* Wherever an earlier decision has led, the tour is made afresh from there. */
    bookmark->itinerary.planned_after = 0;
    tour_next_edge(lookahead->tours, state, &bookmark->itinerary);
    if (at == KEY_ABSENT) {
        TRY(decide(lookahead, state, bookmark, key.low, error));
        at = lookahead->decided.count;
        bool stored = key_map_put(&lookahead->decision_at, key, at);
        for (int i = 0; i <= lookahead->best.count; i++)
            stored = stored &&
                     ARRAY_PUSH(&lookahead->decided,
                                i < lookahead->best.count ? lookahead->best.items[i] : NO_EDGE);
        if (!stored)
            return FAIL_NO_MEMORY(error);
    }
    bookmark->itinerary.planned_after = 0;
    for (; lookahead->decided.items[at] != NO_EDGE; at++)
        if (!ARRAY_PUSH(edges, lookahead->decided.items[at]))
            return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static Status unfold_decisions(SampledLookahead *lookahead, Budget budget, Policy **policy,
                               Error *error) {
    const Problem *problem = lookahead->problem;
    Work decisions = COURSES_TO_AFFORD * (Work)(problem->target_count + 10);
    Work worlds =
        budget_worth(&budget) / effort_of_a_mission(problem, budget.bytes) / decisions / RIVALS;
    lookahead->world_count = worlds < FEWEST_TRIED ? FEWEST_TRIED
                             : worlds > MOST_TRIED ? MOST_TRIED
                                                   : (int)worlds;
    for (int i = 0; i < lookahead->world_count; i++)
        lookahead->worlds[i] = i;
    lookahead->to_nearest_m = NEW(double, problem->graph->nodes.count);
    if (!lookahead->to_nearest_m)
        return FAIL_NO_MEMORY(error);
    TRY(route_cache_create(problem, ROUTES_KNOWN_OPEN, &lookahead->known_routes, error));
    return unfold_likely((Rule){next_edges, lookahead}, lookahead->tours, least_chance, budget,
                         policy, error);
}

Status lookahead_sampled_policy(TourFinder *tours, Agent agent, Budget budget, Policy **policy,
                                Error *error) {
    const Problem *problem = tour_finder_problem(tours);
    *policy = NULL;
    SampledLookahead lookahead = {problem, tours, .budget = budget_until(budget, 0.93)};
    lookahead.walker = (Walker){problem, agent, &lookahead.voyage, budget.stop, .error = error};
    Status status = unfold_decisions(&lookahead, budget, policy, error);
    walker_free(&lookahead.walker);
    route_cache_free(lookahead.known_routes);
    free(lookahead.to_nearest_m);
    key_map_free(&lookahead.decision_at);
    free(lookahead.decided.items);
    free(lookahead.trial.items);
    free(lookahead.best.items);
    return status;
}
