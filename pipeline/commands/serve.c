#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "pipeline/cli/command.h"
#include "planners/plugin.h"
#include "planners/protocol.h"
#include "json/json.h"

typedef struct {
    Plugin plugin;
    FILE *answers;
    Graph *graph;
    Problem problem;
    TourFinder *finder;
    PluginSession *session;
} Server;

static void forget_graph(Server *server) {
    plugin_session_free(server->session);
    tour_finder_free(server->finder);
    problem_free(&server->problem);
    graph_free(server->graph);
    *server = (Server){.plugin = server->plugin, .answers = server->answers};
}

static Status take_graph(Server *server, const json_t *message, Error *error) {
    forget_graph(server);
    TRY(protocol_read_graph(message, &server->graph, error));
    TRY(problem_init(&server->problem, server->graph, error));
    TRY(tour_finder_create(&server->problem, tour_style_optimistic(&server->problem, SIZE_MAX),
                           &server->finder, error));
    return plugin_session_create(&server->plugin, server->finder, &server->session, error);
}

/* The plug-in's memory travels as hexadecimal, without its trailing zeros. */
static Status answer_move(Server *server, const json_t *message, Error *error) {
    if (!server->session)
        return FAIL(error, PCCTP_BAD_INPUT, "a move came before any graph");
    State state;
    TRY(protocol_read_move(message, &server->problem, &state, error));
    _Alignas(max_align_t) unsigned char memory[PCCTP_MEMORY_BYTES] = {0};
    const json_t *remembered = json_object_get(message, "memory");
    for (size_t i = 0; i < json_string_length(remembered) / 2 && i < sizeof memory; i++) {
        const char *digits = json_string_value(remembered) + 2 * i;
        memory[i] = (unsigned char)strtol((char[]){digits[0], digits[1], '\0'}, NULL, 16);
    }
    int edge = plugin_decide(server->session, &state, memory);
    size_t size = sizeof memory;
    while (size > 0 && !memory[size - 1])
        size--;
    fprintf(server->answers, "{\"edge\": %d, \"memory\": \"", edge);
    for (size_t i = 0; i < size; i++)
        fprintf(server->answers, "%02x", memory[i]);
    fputs("\"}\n", server->answers);
    return fflush(server->answers) == 0 ? PCCTP_OK : FAIL(error, PCCTP_IO_FAILED, "cannot answer");
}

static Status handle_line(Server *server, const char *line, Error *error) {
    json_t *message;
    TRY(json_parse(line, strlen(line), &message, error));
    const char *type = json_string_value(json_object_get(message, "type"));
    Status status = PCCTP_OK;
    if (type && strcmp(type, "graph") == 0)
        status = take_graph(server, message, error);
    else if (type && strcmp(type, "move") == 0)
        status = answer_move(server, message, error);
    json_decref(message);
    return status;
}

static Status serve(Invocation *call, Error *error) {
    /* What the plug-in prints goes to standard error, where it cannot pass for an answer. */
    Server server = {.answers = fdopen(dup(STDOUT_FILENO), "w")};
    if (!server.answers || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot write to standard output");
    Status status = plugin_open(call->operands.items[0], PLUGIN_PLANNER, &server.plugin, error);
    char *line = NULL;
    for (size_t room = 0; status == PCCTP_OK && getline(&line, &room, stdin) > 0;)
        status = handle_line(&server, line, error);
    free(line);
    forget_graph(&server);
    plugin_close(&server.plugin);
    fclose(server.answers);
    return status;
}

const Command serve_command = {
    .name = "serve",
    .summary = "speak the planner protocol for a C plug-in",
    .operands = "PLUGIN",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "Reads the planner protocol's JSON lines on standard input, and answers with the "
        "plug-in's moves. The other commands start this by themselves; run it by hand "
        "to debug a plug-in.",
    .example = "pcctp serve ./mine.so < requests.jsonl",
    .run = serve,
};
