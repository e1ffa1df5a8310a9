/* Cyclic Routing (Liao and Huang 2014), adapted to graphs with unreachable targets.
 *
 * It goes round one Christofides tour. A target whose way proves blocked is skipped until the next
 * round, which keeps its direction only if this round reached its last target. */
#include <string.h>

#include "graph/christofides.h"
#include "planners/kinds.h"

typedef struct {
    int count;
    int nodes[MOST_TOUR_STOPS]; /* the start first */
} Tour;

/* Places are positions on the tour. */
typedef struct {
    bool begun, backwards;
    int last_reached;
    int round[MOST_TARGETS], round_length, next;
    EdgeSet blocked; /* at the previous decision */
    TargetSet visited;
} Progress;

_Static_assert(sizeof(Progress) <= sizeof(Memory), "the referee must be able to copy it");

static Status open_planner(Planner *planner, const char *argument, Error *error) {
    (void)argument;
    planner->own = ARENA_NEW(&planner->arena, Tour, 1);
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
                chart_distance_m(planner->chart, 0, nodes[a], nodes[b]);
    Tour *tour = planner->own;
    tour->count = stops.count;
    TRY(christofides_tour(&stops, tour->nodes, error));
    for (int place = 0; place < tour->count; place++)
        tour->nodes[place] = nodes[tour->nodes[place]];
    return PCCTP_OK;
}

static TargetSet target_at(const Planner *planner, int place) {
    const Tour *tour = planner->own;
    return planner->problem->target_at[tour->nodes[place]];
}

static void begin_round(const Planner *planner, TargetSet remaining, Progress *progress) {
    if (progress->begun &&
        !(target_at(planner, progress->round[progress->round_length - 1]) & progress->visited))
        progress->backwards = !progress->backwards;
    progress->begun = true;
    progress->round_length = progress->next = 0;
    int count = ((const Tour *)planner->own)->count;
    for (int step = 1; step < count; step++) {
        int place = (progress->last_reached + (progress->backwards ? count - step : step)) % count;
        if (target_at(planner, place) & remaining)
            progress->round[progress->round_length++] = place;
    }
}

static int choose_goal(const Planner *planner, State state, Progress *progress) {
    const Tour *tour = planner->own;
    progress->visited |= planner->problem->target_at[state.node];
    if (progress->begun && state.node == tour->nodes[progress->round[progress->next]])
        progress->last_reached = progress->round[progress->next];
    if (state.blocked != progress->blocked)
        progress->next++;
    progress->blocked = state.blocked;
    while (progress->next < progress->round_length &&
           !(target_at(planner, progress->round[progress->next]) & state.remaining))
        progress->next++;
    if (progress->next == progress->round_length)
        begin_round(planner, state.remaining, progress);
    return tour->nodes[progress->round[progress->next]];
}

static Status decide(Planner *planner, State state, Memory *memory, int *edge, Error *error) {
    (void)error;
    Progress progress;
    memcpy(&progress, memory, sizeof progress);
    int goal =
        state.remaining ? choose_goal(planner, state, &progress) : planner->problem->graph->start;
    memcpy(memory, &progress, sizeof progress);
    *edge = chart_next_edge(planner->chart, state.blocked, state.node, goal);
    return PCCTP_OK;
}

const PlannerKind cyclic_routing_planner = {
    .name = "cr", .open = open_planner, .prepare = prepare, .decide = decide};
