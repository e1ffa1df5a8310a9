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
    for (int node = 0; node < graph->nodes.count; node++)
        problem->target_at[node] = NO_TARGET;
    for (int i = 0; i < count; i++)
        problem->target_at[problem->targets[i]] = i;
    return PCCTP_OK;
}

static Status index_stochastic_edges(Problem *problem, Error *error) {
    const Graph *graph = problem->graph;
    int count = graph_count_stochastic(graph);
    if (count > MOST_STOCHASTIC_EDGES)
        return FAIL(error, PCCTP_OVER_LIMIT, "%d stochastic edges are more than the limit of %d",
                    count, MOST_STOCHASTIC_EDGES);
    problem->edge_words = WORDS_FOR(count);
    problem->stochastic = ARENA_NEW(&problem->arena, StochasticEdge, count);
    problem->crossings = ARENA_NEW(&problem->arena, BasinArc, 2 * count);
    if (!problem->stochastic || !problem->crossings)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < graph->edges.count; i++) {
        problem->stochastic_of[i] = NOT_STOCHASTIC;
        if (!edge_is_stochastic(&graph->edges.items[i]))
            continue;
        problem->stochastic_of[i] = problem->stochastic_count;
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
        int16_t index = (int16_t)problem->stochastic_of[i];
        problem->arcs[--first[edge->u]] = (Arc){(int16_t)edge->v, index, i, edge->length_m};
        problem->arcs[--first[edge->v]] = (Arc){(int16_t)edge->u, index, i, edge->length_m};
    }
}

/* Gives the node and all that safe edges join to it a new basin, and appends them to `found`. */
static int add_basin(Problem *problem, int node, int *found, int found_count) {
    int basin = problem->basin_of[node] = problem->basin_count++;
    found[found_count] = node;
    for (int next = found_count++; next < found_count; next++) {
        for (int i = problem->first_arc[found[next]]; i < problem->first_arc[found[next] + 1];
             i++) {
            const Arc *arc = &problem->arcs[i];
            if (arc->stochastic == NOT_STOCHASTIC && problem->basin_of[arc->to] == NO_BASIN) {
                problem->basin_of[arc->to] = basin;
                found[found_count++] = arc->to;
            }
        }
    }
    return found_count;
}

/* Nodes are found basin by basin, so each basin's crossings come out side by side. */
static void index_basins(Problem *problem) {
    const Graph *graph = problem->graph;
    int *basin_of = problem->basin_of, found[GRAPH_MOST_NODES], crossing_count = 0;
    for (int node = 0; node < graph->nodes.count; node++)
        basin_of[node] = NO_BASIN;
    for (int next = 0, count = add_basin(problem, graph->start, found, 0); next < count; next++) {
        int node = found[next];
        for (int i = problem->first_arc[node]; i < problem->first_arc[node + 1]; i++) {
            const Arc *arc = &problem->arcs[i];
            if (basin_of[arc->to] == NO_BASIN)
                count = add_basin(problem, arc->to, found, count);
            if (basin_of[arc->to] != basin_of[node])
                problem->crossings[crossing_count++] =
                    (BasinArc){(int16_t)basin_of[arc->to], arc->stochastic};
        }
        problem->first_crossing[basin_of[node] + 1] = crossing_count;
    }
    for (int i = 0; i < problem->stochastic_count; i++) {
        const Edge *edge = &graph->edges.items[problem->stochastic[i].edge];
        problem->stochastic[i].basins[0] = basin_of[edge->u];
        problem->stochastic[i].basins[1] = basin_of[edge->v];
    }
}

Status problem_init(Problem *problem, const Graph *graph, Error *error) {
    *problem = (Problem){.graph = graph};
    if (graph->start < 0 || graph->start >= graph->nodes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "the graph has no start");
    Arena *arena = &problem->arena;
    problem->target_at = ARENA_NEW(arena, int, graph->nodes.count);
    problem->stochastic_of = ARENA_NEW(arena, int, graph->edges.count);
    problem->basin_of = ARENA_NEW(arena, int, graph->nodes.count);
    problem->first_arc = ARENA_NEW(arena, int, graph->nodes.count + 1);
    problem->first_crossing = ARENA_NEW(arena, int, graph->nodes.count + 1);
    problem->arcs = ARENA_NEW(arena, Arc, 2 * graph->edges.count);
    problem->work = ARENA_NEW(arena, Work, 1);
    if (!problem->target_at || !problem->stochastic_of || !problem->basin_of ||
        !problem->first_arc || !problem->first_crossing || !problem->arcs || !problem->work)
        return FAIL_NO_MEMORY(error);
    TRY(index_targets(problem, error));
    TRY(index_stochastic_edges(problem, error));
    index_arcs(problem);
    index_basins(problem);
    return causes_init(&problem->causes, graph, problem->stochastic_count, arena)
               ? PCCTP_OK
               : FAIL_NO_MEMORY(error);
}

void problem_free(Problem *problem) {
    arena_free(&problem->arena);
}

TargetSet problem_reachable(const Problem *problem, const EdgeSet *blocked) {
    uint64_t reached[WORDS_FOR(GRAPH_MOST_NODES)] = {1};
    int16_t found[GRAPH_MOST_NODES];
    found[0] = 0;
    for (int next = 0, count = 1; next < count && count < problem->basin_count; next++) {
        int first = problem->first_crossing[found[next]];
        int end = problem->first_crossing[found[next] + 1];
        for (int i = first; i < end; i++) {
            BasinArc crossing = problem->crossings[i];
            if (!bits_has(reached, crossing.to) && !edges_has(blocked, crossing.stochastic)) {
                bits_add(reached, crossing.to);
                found[count++] = crossing.to;
            }
        }
        problem_spend(problem, 2 * (end - first));
    }
    TargetSet targets = {0};
    for (int i = 0; i < problem->target_count; i++) {
        int basin = problem->basin_of[problem->targets[i]];
        if (basin != NO_BASIN && bits_has(reached, basin))
            bits_add(targets.words, i);
    }
    return targets;
}
