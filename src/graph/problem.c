#include "graph/problem.h"

/* "The lowest node" means the lowest id where ids are numbers, and else the first in the file. */
static void sort_targets(Problem *problem) {
    const Node *nodes = problem->graph->nodes.items;
    bool numbered = true;
    for (int i = 0; i < problem->target_count; i++)
        numbered &= nodes[problem->targets[i]].id_is_number;
    double ranks[MOST_TARGETS];
    for (int i = 0; i < problem->target_count; i++) {
        int node = problem->targets[i], at = i;
        double rank = numbered ? strtod(nodes[node].id, NULL) : node;
        for (; at > 0 && ranks[at - 1] > rank; at--) {
            ranks[at] = ranks[at - 1];
            problem->targets[at] = problem->targets[at - 1];
        }
        ranks[at] = rank;
        problem->targets[at] = node;
    }
}

static Status index_targets(Problem *problem, Error *error) {
    const Graph *graph = problem->graph;
    int count = graph->targets.count - graph_is_target(graph, graph->start);
    if (count > MOST_TARGETS)
        return FAIL(error, PCCTP_OVER_LIMIT, "%d targets are more than the limit of %d", count,
                    MOST_TARGETS);
    for (int i = 0; i < graph->targets.count; i++)
        if (graph->targets.items[i] != graph->start)
            problem->targets[problem->target_count++] = graph->targets.items[i];
    sort_targets(problem);
    for (int i = 0; i < count; i++)
        problem->target_at[problem->targets[i]] = bit(i);
    return PCCTP_OK;
}

static Status index_stochastic_edges(Problem *problem, Error *error) {
    const Graph *graph = problem->graph;
    int count = graph_count_stochastic(graph);
    if (count > MOST_STOCHASTIC_EDGES)
        return FAIL(error, PCCTP_OVER_LIMIT, "%d stochastic edges are more than the limit of %d",
                    count, MOST_STOCHASTIC_EDGES);
    for (int i = 0; i < graph->edges.count; i++) {
        if (!edge_is_stochastic(&graph->edges.items[i]))
            continue;
        problem->edge_bit[i] = bit(problem->stochastic_count);
        problem->stochastic[problem->stochastic_count++] =
            (StochasticEdge){.edge = i, .p_blocked = graph->edges.items[i].p_blocked};
    }
    return PCCTP_OK;
}

static bool leads_anywhere(const Edge *edge) {
    return edge->u != edge->v && edge->p_blocked < 1;
}

static void index_arcs(Problem *problem) {
    const Graph *graph = problem->graph;
    int *first = problem->first_arc;
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        first[edge->u] += leads_anywhere(edge);
        first[edge->v] += leads_anywhere(edge);
    }
    for (int node = 1; node <= graph->nodes.count; node++)
        first[node] += first[node - 1];
    for (int i = graph->edges.count - 1; i >= 0; i--) {
        const Edge *edge = &graph->edges.items[i];
        if (!leads_anywhere(edge))
            continue;
        problem->arcs[--first[edge->u]] = (Arc){edge->v, i, problem->edge_bit[i], edge->length_m};
        problem->arcs[--first[edge->v]] = (Arc){edge->u, i, problem->edge_bit[i], edge->length_m};
    }
}

static void fill_basin(Problem *problem, int node, BasinSet basin) {
    problem->basin_of[node] = basin;
    for (int i = problem->first_arc[node]; i < problem->first_arc[node + 1]; i++)
        if (!problem->arcs[i].stochastic && !problem->basin_of[problem->arcs[i].to])
            fill_basin(problem, problem->arcs[i].to, basin);
}

/* Each basin after the first is found across a stochastic edge, so there are at most k + 1. */
static void index_basins(Problem *problem) {
    const BasinSet *basin_of = problem->basin_of;
    BasinSet newest = 1;
    fill_basin(problem, problem->graph->start, newest);
    for (int pass = 0; pass < problem->stochastic_count; pass++) {
        for (int i = 0; i < problem->stochastic_count; i++) {
            const Edge *edge = &problem->graph->edges.items[problem->stochastic[i].edge];
            if (!basin_of[edge->u] != !basin_of[edge->v])
                fill_basin(problem, basin_of[edge->u] ? edge->v : edge->u, newest <<= 1);
            problem->stochastic[i].basins = basin_of[edge->u] | basin_of[edge->v];
            if (basin_of[edge->u] != basin_of[edge->v])
                problem->crossings |= bit(i);
        }
    }
    for (int i = 0; i < problem->target_count; i++)
        problem->target_basin[i] = basin_of[problem->targets[i]];
}

Status problem_init(Problem *problem, const Graph *graph, Error *error) {
    *problem = (Problem){.graph = graph};
    if (graph->start < 0 || graph->start >= graph->nodes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "the graph has no start");
    Arena *arena = &problem->arena;
    problem->target_at = ARENA_NEW(arena, TargetSet, graph->nodes.count);
    problem->edge_bit = ARENA_NEW(arena, EdgeSet, graph->edges.count);
    problem->basin_of = ARENA_NEW(arena, BasinSet, graph->nodes.count);
    problem->first_arc = ARENA_NEW(arena, int, graph->nodes.count + 1);
    problem->arcs = ARENA_NEW(arena, Arc, 2 * graph->edges.count);
    if (!problem->target_at || !problem->edge_bit || !problem->basin_of || !problem->first_arc ||
        !problem->arcs)
        return FAIL_NO_MEMORY(error);
    TRY(index_targets(problem, error));
    TRY(index_stochastic_edges(problem, error));
    index_arcs(problem);
    index_basins(problem);
    return PCCTP_OK;
}

void problem_free(Problem *problem) {
    arena_free(&problem->arena);
}

BasinSet problem_flood(const Problem *problem, BasinSet from, EdgeSet closed) {
    for (BasinSet before = 0; before != from;) {
        before = from;
        for (EdgeSet left = problem->crossings & ~closed; left;) {
            BasinSet ends = problem->stochastic[set_pop(&left)].basins;
            from |= ends & from ? ends : 0;
        }
    }
    return from;
}

TargetSet problem_targets_in(const Problem *problem, BasinSet basins) {
    TargetSet targets = 0;
    for (int i = 0; i < problem->target_count; i++)
        targets |= problem->target_basin[i] & basins ? bit(i) : 0;
    return targets;
}

TargetSet problem_reachable(const Problem *problem, EdgeSet blocked) {
    return problem_targets_in(problem, problem_flood(problem, 1, blocked));
}

State problem_first_state(const Problem *problem) {
    return (State){.node = problem->graph->start, .remaining = problem_reachable(problem, 0)};
}

State state_after_crossing(const Problem *problem, State state, int edge) {
    state.node = edge_other_end(&problem->graph->edges.items[edge], state.node);
    state.remaining &= ~problem->target_at[state.node];
    state.open |= problem->edge_bit[edge];
    return state;
}

State state_after_blocking(const Problem *problem, State state, int edge) {
    state.blocked |= problem->edge_bit[edge];
    if (problem->edge_bit[edge] & problem->crossings)
        state.remaining &= problem_reachable(problem, state.blocked);
    return state;
}

void problem_describe_edge(const Problem *problem, int edge, Text *out) {
    const Graph *graph = problem->graph;
    text_format(out, "%s-%s", graph_node_label(graph, graph->edges.items[edge].u),
                graph_node_label(graph, graph->edges.items[edge].v));
}

void problem_describe_edges(const Problem *problem, EdgeSet edges, Text *out) {
    text_add(out, edges ? "" : "none");
    while (edges) {
        problem_describe_edge(problem, problem->stochastic[set_pop(&edges)].edge, out);
        text_add(out, edges ? ", " : "");
    }
}

void problem_describe_state(const Problem *problem, State state, Text *out) {
    text_format(out, "at %s; targets left: %s", graph_node_label(problem->graph, state.node),
                state.remaining ? "" : "none");
    while (state.remaining) {
        int node = problem->targets[set_pop(&state.remaining)];
        text_format(out, "%s%s", graph_node_label(problem->graph, node),
                    state.remaining ? ", " : "");
    }
    text_add(out, "; open: ");
    problem_describe_edges(problem, state.open, out);
    text_add(out, "; blocked: ");
    problem_describe_edges(problem, state.blocked, out);
}
