#include "planners/protocol.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

void protocol_write_graph(const Problem *problem, Text *out) {
    const Graph *graph = problem->graph;
    text_format(out, "{\"type\": \"graph\", \"protocol\": %d, \"nodes\": %d, \"start\": %d",
                PROTOCOL_VERSION, graph->nodes.count, graph->start);
    text_add(out, ", \"targets\": [");
    for (int i = 0; i < problem->target_count; i++)
        text_format(out, "%s%d", i > 0 ? ", " : "", problem->targets[i]);
    text_add(out, "], \"edges\": [");
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        text_format(out, "%s{\"u\": %d, \"v\": %d, \"length\": %.17g, \"p\": %.17g}",
                    i > 0 ? ", " : "", edge->u, edge->v, edge->length_m, edge->p_blocked);
    }
    text_add(out, "]}\n");
}

static void write_edges(const Problem *problem, const char *key, const EdgeSet *edges, Text *out) {
    text_format(out, ", \"%s\": [", key);
    int written = 0;
    FOR_EACH_EDGE (index, problem, edges)
        text_format(out, "%s%d", written++ ? ", " : "", problem->stochastic[index].edge);
    text_add(out, "]");
}

void protocol_write_move(const Problem *problem, const State *state, const Memory *memory,
                         Text *out) {
    text_format(out, "{\"type\": \"move\", \"at\": %d, \"remaining\": [", state->node);
    int written = 0;
    FOR_EACH_TARGET (target, state->remaining)
        text_format(out, "%s%d", written++ ? ", " : "", problem->targets[target]);
    text_add(out, "]");
    write_edges(problem, "open", &state->known.open, out);
    write_edges(problem, "blocked", &state->known.blocked, out);
    text_format(out, ", \"memory\": %s}\n", *memory->text ? memory->text : "null");
}

static Status read_answer(const json_t *answer, const char *line, int *edge, Memory *memory,
                          Error *error) {
    const json_t *number = json_object_get(answer, "edge");
    json_int_t value = json_is_null(number) ? NO_EDGE : json_integer_value(number);
    if ((!json_is_integer(number) && !json_is_null(number)) || value < INT_MIN || value > INT_MAX)
        return FAIL(error, PCCTP_PLANNER_FAILED, "answered '%.80s', not {\"edge\": NUMBER}", line);
    *edge = (int)value;
    const json_t *remembered = json_object_get(answer, "memory");
    if (!remembered)
        return PCCTP_OK;
    size_t room = sizeof memory->text - 1;
    size_t size = json_dumpb(remembered, memory->text, room, JSON_COMPACT | JSON_ENCODE_ANY);
    memory->text[size > room ? 0 : size] = '\0';
    if (size > room)
        return FAIL(error, PCCTP_PLANNER_FAILED, "its memory takes %zu bytes; the limit is %zu",
                    size, room);
    return PCCTP_OK;
}

Status protocol_read_answer(const char *line, int *edge, Memory *memory, Error *error) {
    json_t *answer = json_loads(line, 0, NULL);
    Status status = read_answer(answer, line, edge, memory, error);
    json_decref(answer);
    return status;
}

/* -1 for anything but a whole number from 0 to INT_MAX. */
static int index_in(const json_t *value) {
    json_int_t number = json_is_integer(value) ? json_integer_value(value) : -1;
    return number >= 0 && number <= INT_MAX ? (int)number : -1;
}

static Status fill_graph(const json_t *message, Graph *graph, Error *error) {
    const json_t *targets = json_object_get(message, "targets");
    const json_t *edges = json_object_get(message, "edges");
    graph->start = index_in(json_object_get(message, "start"));
    for (int node = 0; node < index_in(json_object_get(message, "nodes")); node++) {
        /* Targets are ranked by their ids. */
        size_t rank = 0;
        while (rank < json_array_size(targets) && index_in(json_array_get(targets, rank)) != node)
            rank++;
        char id[32];
        snprintf(id, sizeof id, "%zu", rank);
        TRY(graph_add_node(graph, (Node){.id = id, .id_is_number = true}, error));
    }
    for (size_t i = 0; i < json_array_size(targets); i++)
        TRY(graph_add_target(graph, index_in(json_array_get(targets, i)), error));
    for (size_t i = 0; i < json_array_size(edges); i++) {
        const json_t *entry = json_array_get(edges, i);
        Edge edge = {.u = index_in(json_object_get(entry, "u")),
                     .v = index_in(json_object_get(entry, "v")),
                     .length_m = json_number_value(json_object_get(entry, "length")),
                     .p_blocked = json_number_value(json_object_get(entry, "p"))};
        TRY(graph_add_edge(graph, edge, error));
    }
    return PCCTP_OK;
}

Status protocol_read_graph(const json_t *message, Graph **graph, Error *error) {
    TRY(graph_create(graph, error));
    Status status = fill_graph(message, *graph, error);
    if (status != PCCTP_OK) {
        graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

static Status read_set(const json_t *message, const char *key, const int *bit_of, int count,
                       uint64_t *set, Error *error) {
    const json_t *list = json_object_get(message, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        int index = index_in(json_array_get(list, i));
        if (index < 0 || index >= count || bit_of[index] < 0)
            return FAIL(error, PCCTP_BAD_INPUT, "\"%s\"[%zu] does not fit the graph", key, i);
        bits_add(set, bit_of[index]);
    }
    return PCCTP_OK;
}

Status protocol_read_move(const json_t *message, const Problem *problem, State *state,
                          Error *error) {
    int nodes = problem->graph->nodes.count, edges = problem->graph->edges.count;
    *state = (State){.node = index_in(json_object_get(message, "at"))};
    if (state->node < 0 || state->node >= nodes)
        return FAIL(error, PCCTP_BAD_INPUT, "\"at\" is not a node");
    TRY(read_set(message, "remaining", problem->target_at, nodes, state->remaining.words, error));
    TRY(read_set(message, "open", problem->stochastic_of, edges, state->known.open.words, error));
    return read_set(message, "blocked", problem->stochastic_of, edges, state->known.blocked.words,
                    error);
}
