/* Planners in another process: any program that speaks the protocol, and C plug-ins, which
 * `pcctp serve` hosts so that one that crashes or hangs cannot take the run with it. */
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "planners/child.h"
#include "planners/kinds.h"
#include "planners/plugin.h"
#include "planners/protocol.h"

enum { MOST_WORDS = 64 };

static const double seconds_to_finish = 1;

typedef struct {
    char *words[MOST_WORDS + 1];
    int word_count;
    int plugin_abi; /* 0 for a program */
    Child child;
    Text request;
} Outside;

static Status add_word(Planner *planner, const char *word, size_t length, Error *error) {
    Outside *outside = planner->own;
    if (outside->word_count == MOST_WORDS)
        return FAIL(error, PCCTP_OVER_LIMIT, "a planner's command has over %d words", MOST_WORDS);
    char *copy = arena_format(&planner->arena, "%.*s", (int)length, word);
    outside->words[outside->word_count++] = copy;
    return copy ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* Splits at spaces, except in a word that is wholly in single quotes. Nothing is expanded. */
static Status split_command(Planner *planner, const char *command, Error *error) {
    if (file_exists(command))
        return add_word(planner, command, strlen(command), error);
    while (*(command += strspn(command, " "))) {
        bool quoted = *command == '\'';
        size_t length = strcspn(command + quoted, quoted ? "'" : " ");
        if (quoted && !command[1 + length])
            return FAIL(error, PCCTP_BAD_INPUT, "a quote is not closed in %s", command);
        TRY(add_word(planner, command + quoted, length, error));
        command += length + 2 * (size_t)quoted;
    }
    return PCCTP_OK;
}

static Status host_plugin(Planner *planner, const char *path, Error *error) {
    Plugin plugin;
    Status status = plugin_open(path, PLUGIN_PLANNER, &plugin, error);
    ((Outside *)planner->own)->plugin_abi = plugin.abi;
    plugin_close(&plugin);
    TRY(status);
    TRY(split_command(planner, "/proc/self/exe serve --", error));
    TRY(add_word(planner, path, strlen(path), error));
    return planner_add_file(planner, path, error);
}

static Status name_program(Planner *planner, const char *command, Error *error) {
    const Outside *outside = planner->own;
    const char *extension = strrchr(command, '.');
    if (extension && strcmp(extension, ".py") == 0 && file_exists(command) &&
        (access(command, X_OK) != 0 || !strchr(command, '/')))
        TRY(split_command(planner, "python3", error));
    TRY(split_command(planner, command, error));
    for (int i = 0; i < outside->word_count; i++)
        if (file_exists(outside->words[i]) && !file_is_folder(outside->words[i]))
            TRY(planner_add_file(planner, outside->words[i], error));
    return PCCTP_OK;
}

static Status open_planner(Planner *planner, const char *command, Error *error) {
    Outside *outside = planner->own = ARENA_NEW(&planner->arena, Outside, 1);
    if (!outside)
        return FAIL_NO_MEMORY(error);
    TRY((plugin_is_named(command) ? host_plugin : name_program)(planner, command, error));
    if (outside->word_count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "planner '%s' has no command", planner->name);
    return child_start(&outside->child, outside->words, error);
}

/* The graph goes out with the first move, whose time-out thus covers the planner's preparation. */
static Status prepare(Planner *planner, Error *error) {
    Outside *outside = planner->own;
    /* After a fault, something left unsaid could be taken for an answer about this graph. */
    if (planner->accused)
        child_end(&outside->child, 0);
    TRY(plugin_check_width(outside->plugin_abi, planner->problem, error));
    text_clear(&outside->request);
    protocol_write_graph(planner->problem, &outside->request);
    return outside->child.id ? PCCTP_OK : child_start(&outside->child, outside->words, error);
}

static Status decide(Planner *planner, const State *state, Memory *memory, int *edge,
                     Error *error) {
    Outside *outside = planner->own;
    protocol_write_move(planner->problem, state, memory, &outside->request);
    const char *line;
    Status status = child_ask(&outside->child, &outside->request, planner->options->timeout_s,
                              planner->stop, &line, error);
    text_clear(&outside->request);
    if (status == PCCTP_OK)
        status = protocol_read_answer(line, edge, memory, error);
    if (status == PCCTP_OK)
        return PCCTP_OK;
    child_end(&outside->child, 0);
    /* A scheduler's TERM reaches the child too, which is no fault of the planner's. */
    return stop_requested(planner->stop) ? FAIL(error, PCCTP_STOPPED, "stopped") : status;
}

static void close_planner(Planner *planner) {
    Outside *outside = planner->own;
    if (!outside)
        return;
    child_end(&outside->child, seconds_to_finish);
    text_free(&outside->request);
}

const PlannerKind outside_planner = {.name = "outside",
                                     .takes_argument = true,
                                     .open = open_planner,
                                     .prepare = prepare,
                                     .decide = decide,
                                     .close = close_planner};
