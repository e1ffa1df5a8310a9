#include "planners/server.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "planners/protocol.h"
#include "json/json.h"

typedef struct {
    const Plugin *plugin;
    FILE *answers;
    Graph *graph;
    Problem problem;
    TourFinder *finder;
    PluginSession session;
} Server;

static void forget_graph(Server *server) {
    plugin_session_end(&server->session);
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
    return plugin_session_begin(server->plugin, server->finder, &server->session, error);
}

/* The plug-in's memory travels as hexadecimal, without its trailing zeros. */
_Static_assert(2 * sizeof(PluginMemory) + sizeof "\"\"" <= sizeof(Memory), "it must fit a message");

static void read_memory(const json_t *string, unsigned char *bytes) {
    for (size_t i = 0; i < json_string_length(string) / 2 && i < sizeof(PluginMemory); i++) {
        const char *digits = json_string_value(string) + 2 * i;
        bytes[i] = (unsigned char)strtol((char[]){digits[0], digits[1], '\0'}, NULL, 16);
    }
}

static void write_memory(const unsigned char *bytes, FILE *out) {
    static const char digits[] = "0123456789abcdef";
    size_t size = sizeof(PluginMemory);
    while (size > 0 && !bytes[size - 1])
        size--;
    for (size_t i = 0; i < size; i++) {
        putc(digits[bytes[i] / 16], out);
        putc(digits[bytes[i] % 16], out);
    }
}

static Status answer_move(Server *server, const json_t *message, Error *error) {
    if (!server->session.own)
        return FAIL(error, PCCTP_BAD_INPUT, "a move came before any graph");
    State state;
    TRY(protocol_read_move(message, &server->problem, &state, error));
    PluginMemory memory;
    memset(&memory, 0, sizeof memory);
    read_memory(json_object_get(message, "memory"), (unsigned char *)&memory);
    int edge;
    TRY(plugin_decide(&server->session, &state, &memory, &edge, error));
    fprintf(server->answers, "{\"edge\": %d, \"memory\": \"", edge);
    write_memory((unsigned char *)&memory, server->answers);
    fputs("\"}\n", server->answers);
    return fflush(server->answers) == 0 ? PCCTP_OK : FAIL(error, PCCTP_IO_FAILED, "cannot answer");
}

/* So that the reason is kept with the instance's results, and not only in a log. */
static void answer_with_error(Server *server, const Error *error) {
    Text message = {0};
    json_add_string(&message, error->message);
    fprintf(server->answers, "{\"error\": %s}\n", text_string(&message));
    text_free(&message);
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

Status server_run(const char *path, Plugin plugin, Error *error) {
    int output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    FILE *answers = output < 0 ? NULL : fdopen(output, "w");
    if (!answers) {
        if (output >= 0)
            close(output);
        return FAIL(error, PCCTP_IO_FAILED, "cannot write to standard output");
    }
    Server server = {&plugin, .answers = answers};
    Status status = dup2(STDERR_FILENO, STDOUT_FILENO) < 0
                        ? FAIL(error, PCCTP_IO_FAILED, "cannot write to standard error")
                        : PCCTP_OK;
    if (status == PCCTP_OK && path)
        status = plugin_open(path, PLUGIN_PLANNER, &plugin, error);
    char *line = NULL;
    for (size_t room = 0; status == PCCTP_OK && getline(&line, &room, stdin) > 0;)
        status = handle_line(&server, line, error);
    free(line);
    if (status != PCCTP_OK)
        answer_with_error(&server, error);
    forget_graph(&server);
    plugin_close(&plugin);
    fclose(answers);
    return status;
}
