#include "evaluate/referee.h"

#include <inttypes.h>

enum { MOVES_SHOWN = 40, IDLE_MOVES_PER_NODE = 8 };

static Status check_move(const Problem *problem, const State *state, int index, Error *error) {
    const Graph *graph = problem->graph;
    if (index == NO_EDGE && targets_any(state->remaining))
        return FAIL(error, PCCTP_PLANNER_FAILED, "gave up target %s, which may be reachable",
                    graph_node_label(graph, problem->targets[targets_next(state->remaining, 0)]));
    if (index == NO_EDGE)
        return FAIL(error, PCCTP_PLANNER_FAILED, "stopped away from the start");
    if (index < 0 || index >= graph->edges.count)
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: there is no edge %d", index);
    const Edge *edge = &graph->edges.items[index];
    if (edge->u != state->node && edge->v != state->node)
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: edge %d does not touch node %s",
                    index, graph_node_label(graph, state->node));
    if (state_knows_blocked(problem, state, index))
        return FAIL(error, PCCTP_PLANNER_FAILED, "illegal move: edge %d is known to be blocked",
                    index);
    return PCCTP_OK;
}

/* Adds to a planner's fault the evidence that shows it. */
static Status accuse(const Referee *referee, const State *state, const Voyage *voyage,
                     Error *error) {
    const Problem *problem = referee->problem;
    const Graph *graph = problem->graph;
    const EdgeSet *blocked = &state->known.blocked;
    referee->planner->accused = true;
    Text evidence = {0};
    if (problem->edge_words <= 1)
        text_format(&evidence, "in world %" PRIu64 ", which blocks: ", blocked->words[0]);
    else
        text_add(&evidence, "in a world that blocks: ");
    problem_describe_edges(problem, blocked, &evidence);
    int first = voyage->move_count > MOVES_SHOWN ? voyage->move_count - MOVES_SHOWN : 0;
    text_format(&evidence, "; moves: %s",
                first > 0 ? "..." : graph_node_label(graph, graph->start));
    for (int i = first; i < voyage->move_count; i++) {
        Move move = referee->route->moves.items[i];
        int to = edge_other_end(&graph->edges.items[move.edge], move.from);
        text_format(&evidence, move.blocked ? " (blocked towards %s)" : " > %s",
                    graph_node_label(graph, to));
    }
    error_set(error, "%s; %s", error->message, text_string(&evidence));
    text_free(&evidence);
    return PCCTP_PLANNER_FAILED;
}

Status referee_move(Referee *referee, Voyage *voyage, int edge, bool blocked, Error *error) {
    referee->route->moves.count = voyage->move_count;
    if (!ARRAY_PUSH(&referee->route->moves, (Move){edge, voyage->state.node, blocked}))
        return FAIL_NO_MEMORY(error);
    voyage_move(referee->problem, voyage, edge, blocked);
    return PCCTP_OK;
}

static Status make_move(void *context, Voyage *voyage, int edge, bool blocked, Error *error) {
    return referee_move(context, voyage, edge, blocked, error);
}

bool referee_sees_loop(const Problem *problem, int idle_moves) {
    return idle_moves >= IDLE_MOVES_PER_NODE * problem->graph->nodes.count;
}

Status referee_ask(Referee *referee, const State *shown, Voyage *voyage, int *idle_moves, int *edge,
                   Error *error) {
    const Problem *problem = referee->problem;
    Planner *planner = referee->planner;
    referee->decisions++;
    Status status = !referee_sees_loop(problem, *idle_moves)
                        ? planner->kind->decide(planner, shown, &voyage->memory, edge, error)
                        : FAIL(error, PCCTP_PLANNER_FAILED,
                               "loops: %d moves without a new target or attempt", *idle_moves);
    if (status == PCCTP_OK)
        status = check_move(problem, shown, *edge, error);
    if (status != PCCTP_OK)
        return status == PCCTP_PLANNER_FAILED ? accuse(referee, shown, voyage, error) : status;
    int target =
        problem->target_at[edge_other_end(&problem->graph->edges.items[*edge], shown->node)];
    bool news = state_is_ambiguous(problem, shown, *edge) ||
                (target != NO_TARGET && targets_has(shown->remaining, target));
    *idle_moves = news ? 0 : *idle_moves + 1;
    return PCCTP_OK;
}

static Status drive_to_attempt(void *context, Voyage *voyage, int *edge, Error *error) {
    Referee *referee = context;
    for (int idle_moves = 0; !state_is_final(referee->problem, &voyage->state);) {
        TRY(referee_ask(referee, &voyage->state, voyage, &idle_moves, edge, error));
        if (state_is_ambiguous(referee->problem, &voyage->state, *edge))
            return PCCTP_OK;
        TRY(make_move(referee, voyage, *edge, false, error));
    }
    *edge = NO_EDGE;
    return PCCTP_OK;
}

Status referee_judge(Planner *planner, Effort effort, double *world_costs_m, Expectation *cost,
                     long *decisions, Error *error) {
    Route route = {0};
    Referee referee = {planner, planner->problem, &route, 0};
    Status status = expect(planner->problem, (Agent){drive_to_attempt, make_move, &referee}, effort,
                           world_costs_m, cost, error);
    *decisions = referee.decisions;
    free(route.moves.items);
    return status;
}
