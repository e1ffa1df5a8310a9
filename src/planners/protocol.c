#include "planners/protocol.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "graph/causes.h"
#include "json/json.h"

/* Appends to a list that has just been opened, or has members. A move can list thousands, and
 * printf would take most of its time. */
static void add_member(Text *out, int number) {
    char digits[16], *end = digits + sizeof digits, *first = end;
    do
        *--first = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    if (out->length > 0 && out->data[out->length - 1] != '[') {
        *--first = ' ';
        *--first = ',';
    }
    text_add_bytes(out, first, (size_t)(end - first));
}

static void write_chances(const double *chances, int count, Text *out) {
    for (int i = 0; i < count; i++) {
        text_add(out, i > 0 ? ", " : "[");
        text_add(out, real_text(chances[i]).digits);
    }
    text_add(out, "]");
}

static void write_causes(const Problem *problem, Text *out) {
    for (int i = 0; i < problem->causes.count; i++) {
        const Cause *cause = &problem->graph->causes.items[i];
        text_add(out, i > 0 ? ", {\"name\": " : ", \"causes\": [{\"name\": ");
        json_add_string(out, cause->name);
        text_add(out, ", \"weights\": ");
        write_chances(cause->weights, cause->state_count, out);
        text_add(out, i + 1 < problem->causes.count ? "}" : "}]");
    }
}

static void write_edge(const Graph *graph, const Edge *edge, Text *out) {
    text_format(out, "{\"u\": %d, \"v\": %d, \"length\": %s, \"p\": %s", edge->u, edge->v,
                real_text(edge->length_m).digits, real_text(edge->p_blocked).digits);
    if (edge->p_given && edge_is_stochastic(edge)) {
        text_format(out, ", \"cause\": %d, \"p_given\": ", edge->cause);
        write_chances(edge->p_given, graph->causes.items[edge->cause].state_count, out);
    }
    text_add(out, "}");
}

void protocol_write_graph(const Problem *problem, Text *out) {
    const Graph *graph = problem->graph;
    text_format(out, "{\"type\": \"graph\", \"protocol\": %d, \"nodes\": %d, \"start\": %d",
                PROTOCOL_VERSION, graph->nodes.count, graph->start);
    text_add(out, ", \"targets\": [");
    for (int i = 0; i < problem->target_count; i++)
        add_member(out, problem->targets[i]);
    text_add(out, "]");
    write_causes(problem, out);
    text_add(out, ", \"edges\": [");
    for (int i = 0; i < graph->edges.count; i++) {
        text_add(out, i > 0 ? ", " : "");
        write_edge(graph, &graph->edges.items[i], out);
    }
    text_add(out, "]}\n");
}

static void write_edges(const Problem *problem, const char *key, const EdgeSet *edges, Text *out) {
    text_format(out, ", \"%s\": [", key);
    FOR_EACH_EDGE (index, problem, edges)
        add_member(out, problem->stochastic[index].edge);
    text_add(out, "]");
}

static void write_posterior(const Problem *problem, const Belief *belief, Text *out) {
    for (int i = 0; i < problem->causes.count; i++) {
        text_add(out, i > 0 ? ", " : ", \"posterior\": [");
        write_chances(belief_weights(&problem->causes, belief, i),
                      problem->graph->causes.items[i].state_count, out);
    }
    text_add(out, problem->causes.count > 0 ? "]" : "");
}

void protocol_write_move(const Problem *problem, const State *state, const Memory *memory,
                         Text *out) {
    text_format(out, "{\"type\": \"move\", \"at\": %d, \"remaining\": [", state->node);
    FOR_EACH_TARGET (target, state->remaining)
        add_member(out, problem->targets[target]);
    text_add(out, "]");
    write_edges(problem, "open", &state->known.open, out);
    write_edges(problem, "blocked", &state->known.blocked, out);
    write_posterior(problem, &state->known.belief, out);
    text_format(out, ", \"memory\": %s}\n", *memory->text ? memory->text : "null");
}

static Status read_answer(const json_t *answer, const char *line, int *edge, Memory *memory,
                          Error *error) {
    const json_t *number = json_object_get(answer, "edge");
    const char *complaint = json_string_value(json_object_get(answer, "error"));
    if (complaint && !number)
        return FAIL(error, PCCTP_PLANNER_FAILED, "said: %.300s", complaint);
    json_int_t value = json_is_null(number) ? NO_EDGE : json_integer_value(number);
    if ((!json_is_integer(number) && !json_is_null(number)) || value < INT_MIN || value > INT_MAX)
        return FAIL(error, PCCTP_PLANNER_FAILED, "answered '%.80s', not {\"edge\": NUMBER}", line);
    *edge = (int)value;
    const json_t *remembered = json_object_get(answer, "memory");
    if (!remembered)
        return PCCTP_OK;
    if (JSON_CHECK_FINITE(answer, error, "memory") != PCCTP_OK)
        return PCCTP_PLANNER_FAILED;
    size_t room = sizeof memory->text - 1;
    size_t size = json_dumpb(remembered, memory->text, room, JSON_COMPACT | JSON_ENCODE_ANY);
    memory->text[size > room ? 0 : size] = '\0';
    if (size > room)
        return FAIL(error, PCCTP_PLANNER_FAILED, "its memory takes %zu bytes; the limit is %zu",
                    size, room);
    return PCCTP_OK;
}

Status protocol_read_answer(const char *line, int *edge, Memory *memory, Error *error) {
    json_t *answer; /* stays NULL if the line is not JSON, which is then quoted */
    json_parse_with(line, strlen(line), 0, &answer, NULL);
    Status status = read_answer(answer, line, edge, memory, error);
    json_decref(answer);
    return status;
}

/* -1 for anything but a whole number from 0 to INT_MAX. */
static int index_in(const json_t *value) {
    json_int_t number = json_is_integer(value) ? json_integer_value(value) : -1;
    return number >= 0 && number <= INT_MAX ? (int)number : -1;
}

/* Stops at one more than any cause can have, which is enough to refuse it. */
static int read_chances(const json_t *list, double chances[MOST_CAUSE_STATES + 1]) {
    int count = 0;
    for (; (size_t)count < json_array_size(list) && count <= MOST_CAUSE_STATES; count++)
        chances[count] = json_number_value(json_array_get(list, count));
    return count;
}

static Status read_cause(const json_t *entry, Graph *graph, Error *error) {
    const char *name = json_string_value(json_object_get(entry, "name"));
    if (!name)
        return FAIL(error, PCCTP_BAD_INPUT, "a cause has no \"name\"");
    TRY(JSON_CHECK_FINITE(entry, error, "weights"));
    double weights[MOST_CAUSE_STATES + 1];
    int count = read_chances(json_object_get(entry, "weights"), weights);
    return graph_add_cause(graph, (Cause){name, weights, count}, error);
}

static Status read_edge(const json_t *entry, Graph *graph, Error *error) {
    TRY(JSON_CHECK_FINITE(entry, error, "length", "p", "p_given"));
    Edge edge = {.u = index_in(json_object_get(entry, "u")),
                 .v = index_in(json_object_get(entry, "v")),
                 .length_m = json_number_value(json_object_get(entry, "length")),
                 .p_blocked = json_number_value(json_object_get(entry, "p"))};
    TRY(graph_add_edge(graph, edge, error));
    if (!json_object_get(entry, "cause"))
        return PCCTP_OK;
    int cause = index_in(json_object_get(entry, "cause"));
    if (cause < 0 || cause >= graph->causes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "an edge's \"cause\" is not the number of a cause");
    double p_given[MOST_CAUSE_STATES + 1];
    int count = read_chances(json_object_get(entry, "p_given"), p_given);
    return graph_tie_edge(graph, graph->edges.count - 1, cause, p_given, count, error);
}

static Status fill_graph(const json_t *message, Graph *graph, Error *error) {
    const json_t *targets = json_object_get(message, "targets");
    const json_t *causes = json_object_get(message, "causes");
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
    for (size_t i = 0; i < json_array_size(causes); i++)
        TRY(read_cause(json_array_get(causes, i), graph, error));
    for (size_t i = 0; i < json_array_size(edges); i++)
        TRY(read_edge(json_array_get(edges, i), graph, error));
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

/* An inferred edge says nothing that the attempts did not, so they need not be told apart. */
static Status observe(const Problem *problem, Knowledge *known, bool blocked, Error *error) {
    const Causes *causes = &problem->causes;
    FOR_EACH_EDGE (index, problem, blocked ? &known->blocked : &known->open) {
        const Dependence *edge = causes_of(causes, index);
        if (edge && !belief_allows(causes, &known->belief, edge, blocked))
            return FAIL(error, PCCTP_BAD_INPUT, "no world agrees with \"open\" and \"blocked\"");
        if (edge && belief_allows(causes, &known->belief, edge, !blocked))
            belief_observe(causes, &known->belief, edge, blocked);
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
    TRY(read_set(message, "blocked", problem->stochastic_of, edges, state->known.blocked.words,
                 error));
    TRY(observe(problem, &state->known, false, error));
    return observe(problem, &state->known, true, error);
}
