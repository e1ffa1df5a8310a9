#include "planners/protocol.h"

#include "fuzz/fuzz.h"

static void read_as_planner(const char *line) {
    Error error = {0};
    json_t *message = json_loads(line, 0, NULL);
    Graph *graph;
    if (accepted(protocol_read_graph(message, &graph, &error), &error)) {
        Problem problem;
        State state;
        if (accepted(problem_init(&problem, graph, &error), &error))
            accepted(protocol_read_move(message, &problem, &state, &error), &error);
        problem_free(&problem);
        graph_free(graph);
    }
    json_decref(message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Text line = {0};
    text_add_bytes(&line, data, size);
    Memory memory = {0};
    int edge;
    /* The memory is sent back inside a line of ours. */
    if (accepted(protocol_read_answer(line.data, &edge, &memory, &error), &error))
        insist(memchr(memory.text, '\0', sizeof memory.text) && !strchr(memory.text, '\n'));
    read_as_planner(line.data);
    text_free(&line);
    return 0;
}
