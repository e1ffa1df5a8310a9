/* Cyclic Routing (Liao and Huang 2014), adapted to graphs with unreachable targets.
 *
 * It goes round one tour: Christofides', or past 20 targets that of local search. A target whose
 * way proves blocked is skipped until the next round, which keeps its direction only if this round
 * reached its last target. */
#include <string.h>

#include "planners/kinds.h"
#include "tours/christofides.h"

typedef struct {
    int count;
    int nodes[MOST_TARGETS + 1]; /* the start first */
} Cycle;

/* Places are positions on the tour. */
typedef struct {
    bool begun, backwards;
    int last_reached;
    uint8_t places[MOST_TARGETS];
    int count, next;
    int failure_count; /* at the previous decision */
    TargetSet visited;
} Round;

_Static_assert(sizeof(Round) <= sizeof(Memory), "the referee must be able to copy it");

static Status open_planner(Planner *planner, const char *argument, Error *error) {
    (void)argument;
    planner->own = ARENA_NEW(&planner->arena, Cycle, 1);
    return planner->own ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status lay_christofides_cycle(Planner *planner, Cycle *cycle, Error *error) {
    const Problem *problem = planner->problem;
    State first;
    problem_first_state(problem, &first);
    int nodes[MOST_TOUR_STOPS] = {problem->graph->start};
    Stops stops = {.count = 1};
    FOR_EACH_TARGET (target, first.remaining)
        nodes[stops.count++] = problem->targets[target];
    for (int a = 0; a < stops.count; a++)
        for (int b = 0; b < a; b++)
            stops.distance_m[a][b] = stops.distance_m[b][a] =
                route_distance_m(planner->routes, &first.known, nodes[a], nodes[b]);
    cycle->count = stops.count;
    TRY(christofides_tour(&stops, cycle->nodes, error));
    for (int place = 0; place < cycle->count; place++)
        cycle->nodes[place] = nodes[cycle->nodes[place]];
    return PCCTP_OK;
}

static Status prepare(Planner *planner, Error *error) {
    const Problem *problem = planner->problem;
    Cycle *cycle = planner->own;
    planner->heuristic_tours = problem->target_count >= MOST_TOUR_STOPS;
    if (!planner->heuristic_tours)
        return lay_christofides_cycle(planner, cycle, error);
    const TargetOrder *order = tour_first_order(planner->finder);
    *cycle = (Cycle){order->count + 1, {problem->graph->start}};
    for (int i = 0; i < order->count; i++)
        cycle->nodes[1 + i] = problem->targets[order->targets[i]];
    return PCCTP_OK;
}

static bool is_among(const Planner *planner, int place, TargetSet targets) {
    const Cycle *cycle = planner->own;
    return place > 0 && targets_has(targets, planner->problem->target_at[cycle->nodes[place]]);
}

static void begin_round(const Planner *planner, TargetSet remaining, Round *round) {
    if (round->begun && !is_among(planner, round->places[round->count - 1], round->visited))
        round->backwards = !round->backwards;
    round->begun = true;
    round->count = round->next = 0;
    int count = ((const Cycle *)planner->own)->count;
    for (int step = 1; step < count; step++) {
        int place = (round->last_reached + (round->backwards ? count - step : step)) % count;
        if (is_among(planner, place, remaining))
            round->places[round->count++] = (uint8_t)place;
    }
}

static int choose_goal(const Planner *planner, const State *state, Round *round) {
    const Cycle *cycle = planner->own;
    if (planner->problem->target_at[state->node] != NO_TARGET)
        bits_add(round->visited.words, planner->problem->target_at[state->node]);
    if (round->begun && state->node == cycle->nodes[round->places[round->next]])
        round->last_reached = round->places[round->next];
    if (state->known.failure_count != round->failure_count)
        round->next++;
    round->failure_count = state->known.failure_count;
    while (round->next < round->count &&
           !is_among(planner, round->places[round->next], state->remaining))
        round->next++;
    if (round->next == round->count)
        begin_round(planner, state->remaining, round);
    return cycle->nodes[round->places[round->next]];
}

static Status decide(Planner *planner, const State *state, Memory *memory, int *edge,
                     Error *error) {
    (void)error;
    Round round;
    memcpy(&round, memory, sizeof round);
    int goal = targets_any(state->remaining) ? choose_goal(planner, state, &round)
                                             : planner->problem->graph->start;
    memcpy(memory, &round, sizeof round);
    *edge = route_next_edge(planner->routes, &state->known, state->node, goal);
    return PCCTP_OK;
}

const PlannerKind cyclic_routing_planner = {
    .name = "cr", .open = open_planner, .prepare = prepare, .decide = decide};
