/* Cyclic Routing (Liao and Huang 2014), adapted to graphs with unreachable targets.
 *
 * It goes round one Christofides tour. A target whose way proves blocked is skipped until the next
 * round, which keeps its direction only if this round reached its last target. */
#include <string.h>

#include "planners/kinds.h"
#include "tours/christofides.h"

typedef struct {
    int count;
    int nodes[MOST_TOUR_STOPS]; /* the start first */
} Cycle;

/* Places are positions on the tour. */
typedef struct {
    bool begun, backwards;
    int last_reached;
    int places[MOST_TARGETS], count, next;
    EdgeSet blocked; /* at the previous decision */
    TargetSet visited;
} Round;

_Static_assert(sizeof(Round) <= sizeof(Memory), "the referee must be able to copy it");

static Status open_planner(Planner *planner, const char *argument, Error *error) {
    (void)argument;
    planner->own = ARENA_NEW(&planner->arena, Cycle, 1);
    return planner->own ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status prepare(Planner *planner, Error *error) {
    const Problem *problem = planner->problem;
    int nodes[MOST_TOUR_STOPS] = {problem->graph->start};
    Stops stops = {.count = 1};
    for (TargetSet left = problem_reachable(problem, 0); left;)
        nodes[stops.count++] = problem->targets[set_pop(&left)];
    for (int a = 0; a < stops.count; a++)
        for (int b = 0; b < a; b++)
            stops.distance_m[a][b] = stops.distance_m[b][a] =
                route_distance_m(planner->routes, 0, nodes[a], nodes[b]);
    Cycle *cycle = planner->own;
    cycle->count = stops.count;
    TRY(christofides_tour(&stops, cycle->nodes, error));
    for (int place = 0; place < cycle->count; place++)
        cycle->nodes[place] = nodes[cycle->nodes[place]];
    return PCCTP_OK;
}

static TargetSet target_at(const Planner *planner, int place) {
    const Cycle *cycle = planner->own;
    return planner->problem->target_at[cycle->nodes[place]];
}

static void begin_round(const Planner *planner, TargetSet remaining, Round *round) {
    if (round->begun && !(target_at(planner, round->places[round->count - 1]) & round->visited))
        round->backwards = !round->backwards;
    round->begun = true;
    round->count = round->next = 0;
    int count = ((const Cycle *)planner->own)->count;
    for (int step = 1; step < count; step++) {
        int place = (round->last_reached + (round->backwards ? count - step : step)) % count;
        if (target_at(planner, place) & remaining)
            round->places[round->count++] = place;
    }
}

static int choose_goal(const Planner *planner, State state, Round *round) {
    const Cycle *cycle = planner->own;
    round->visited |= planner->problem->target_at[state.node];
    if (round->begun && state.node == cycle->nodes[round->places[round->next]])
        round->last_reached = round->places[round->next];
    if (state.blocked != round->blocked)
        round->next++;
    round->blocked = state.blocked;
    while (round->next < round->count &&
           !(target_at(planner, round->places[round->next]) & state.remaining))
        round->next++;
    if (round->next == round->count)
        begin_round(planner, state.remaining, round);
    return cycle->nodes[round->places[round->next]];
}

static Status decide(Planner *planner, State state, Memory *memory, int *edge, Error *error) {
    (void)error;
    Round round;
    memcpy(&round, memory, sizeof round);
    int goal =
        state.remaining ? choose_goal(planner, state, &round) : planner->problem->graph->start;
    memcpy(memory, &round, sizeof round);
    *edge = route_next_edge(planner->routes, state.blocked, state.node, goal);
    return PCCTP_OK;
}

const PlannerKind cyclic_routing_planner = {
    .name = "cr", .open = open_planner, .prepare = prepare, .decide = decide};
