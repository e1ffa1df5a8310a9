#include "evaluate/referee.h"

#include "graph/world_model.h"
#include "tours/hindsight.h"

enum { MOVES_SHOWN = 40, IDLE_MOVES_PER_NODE = 8 };

typedef struct {
    Planner *planner;
    const Problem *problem;
    Route *route; /* of the mission so far */
    Stop stop;
    long decisions, courses;
    double *world_costs_m;
    Error *error;
} Referee;

typedef struct {
    State state;
    Memory memory;
    double driven_m;
} Boat;

static Status check_move(const Problem *problem, State state, int index, Error *error) {
    const Graph *graph = problem->graph;
    if (index == NO_EDGE && state.remaining)
        return FAIL(error, PCCTP_PLANNER_FAILED, "gave up target %s, which may be reachable",
                    graph_node_label(graph, problem->targets[set_first(state.remaining)]));
    if (index == NO_EDGE)
        return FAIL(error, PCCTP_PLANNER_FAILED, "stopped away from the start");
    if (index < 0 || index >= graph->edges.count)
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: there is no edge %d", index);
    const Edge *edge = &graph->edges.items[index];
    if (edge->u != state.node && edge->v != state.node)
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: edge %d does not touch node %s",
                    index, graph_node_label(graph, state.node));
    if (edge->p_blocked >= 1 || (problem->edge_bit[index] & state.blocked))
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: edge %d is known to be blocked",
                    index);
    return PCCTP_OK;
}

/* Adds to a planner's fault the evidence that shows it. */
static Status accuse(const Referee *referee, State state) {
    const Graph *graph = referee->problem->graph;
    const Route *route = referee->route;
    referee->planner->accused = true;
    Text evidence = {0};
    problem_describe_edges(referee->problem, state.blocked, &evidence);
    int first = route->moves.count > MOVES_SHOWN ? route->moves.count - MOVES_SHOWN : 0;
    text_format(&evidence, "; moves: %s",
                first > 0 ? "..." : graph_node_label(graph, graph->start));
    for (int i = first; i < route->moves.count; i++) {
        Move move = route->moves.items[i];
        int to = edge_other_end(&graph->edges.items[move.edge], move.from);
        text_format(&evidence, move.blocked ? " (blocked towards %s)" : " > %s",
                    graph_node_label(graph, to));
    }
    error_set(referee->error, "%s; in world %u, which blocks: %s", referee->error->message,
              state.blocked, text_string(&evidence));
    text_free(&evidence);
    return PCCTP_PLANNER_FAILED;
}

static Status make_move(Referee *referee, Boat *boat, int edge, bool blocked) {
    const Problem *problem = referee->problem;
    if (!ARRAY_PUSH(&referee->route->moves, (Move){edge, boat->state.node, blocked}))
        return FAIL_NO_MEMORY(referee->error);
    boat->driven_m += problem->graph->edges.items[edge].length_m;
    boat->state = blocked ? state_after_blocking(problem, boat->state, edge)
                          : state_after_crossing(problem, boat->state, edge);
    return PCCTP_OK;
}

/* Drives until the planner attempts an edge, or to the mission's end, where *edge is NO_EDGE. */
static Status drive_to_attempt(Referee *referee, Boat *boat, int *edge) {
    const Problem *problem = referee->problem;
    Planner *planner = referee->planner;
    int most_idle_moves = IDLE_MOVES_PER_NODE * problem->graph->nodes.count;
    for (int idle_moves = 0; !state_is_final(problem, boat->state);) {
        referee->decisions++;
        Status status =
            idle_moves < most_idle_moves
                ? planner->kind->decide(planner, boat->state, &boat->memory, edge, referee->error)
                : FAIL(referee->error, PCCTP_PLANNER_FAILED,
                       "loops: %d moves without a new target or attempt", idle_moves);
        if (status == PCCTP_OK)
            status = check_move(problem, boat->state, *edge, referee->error);
        if (status != PCCTP_OK)
            return status == PCCTP_PLANNER_FAILED ? accuse(referee, boat->state) : status;
        if (state_is_ambiguous(problem, boat->state, *edge))
            return PCCTP_OK;
        TargetSet before = boat->state.remaining;
        TRY(make_move(referee, boat, *edge, false));
        idle_moves = boat->state.remaining == before ? idle_moves + 1 : 0;
    }
    *edge = NO_EDGE;
    return PCCTP_OK;
}

Status referee_drive(Planner *planner, EdgeSet world, Route *route, Error *error) {
    Referee referee = {planner, planner->problem, route, .error = error};
    Boat boat = {.state = problem_first_state(referee.problem)};
    for (;;) {
        int edge;
        TRY(drive_to_attempt(&referee, &boat, &edge));
        route->length_m = boat.driven_m;
        if (edge == NO_EDGE)
            return PCCTP_OK;
        TRY(make_move(&referee, &boat, edge, referee.problem->edge_bit[edge] & world));
    }
}

static Status drive_all_courses(Referee *referee, Boat boat, double *expected_m) {
    if (stop_requested(referee->stop))
        return FAIL(referee->error, PCCTP_STOPPED, "stopped");
    int edge;
    TRY(drive_to_attempt(referee, &boat, &edge));
    if (edge == NO_EDGE) {
        *expected_m = boat.driven_m;
        worlds_assign(referee->problem, boat.state, boat.driven_m, referee->world_costs_m);
        if (++referee->courses > MOST_COURSES)
            return FAIL(referee->error, PCCTP_OVER_LIMIT,
                        "%s can take more than the limit of %d different courses",
                        referee->planner->name, MOST_COURSES);
        return PCCTP_OK;
    }
    int moves_before = referee->route->moves.count;
    double branch_m[2];
    for (int blocked = 0; blocked < 2; blocked++) {
        Boat branch = boat;
        referee->route->moves.count = moves_before;
        TRY(make_move(referee, &branch, edge, blocked));
        TRY(drive_all_courses(referee, branch, &branch_m[blocked]));
    }
    int index = set_first(referee->problem->edge_bit[edge]);
    *expected_m =
        chances_mean(world_chances(referee->problem, boat.state, index), branch_m[0], branch_m[1]);
    return PCCTP_OK;
}

Status referee_judge(Planner *planner, Stop stop, Verdict *verdict, double *world_costs_m,
                     Error *error) {
    Route route = {0};
    Referee referee = {
        planner, planner->problem, &route, stop, .world_costs_m = world_costs_m, .error = error};
    Boat boat = {.state = problem_first_state(referee.problem)};
    Status status = drive_all_courses(&referee, boat, &verdict->expected_cost_m);
    verdict->decisions = referee.decisions;
    free(route.moves.items);
    return status;
}
