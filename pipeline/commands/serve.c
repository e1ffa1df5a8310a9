#include "pipeline/cli/command.h"
#include "planners/server.h"

static Status serve(Invocation *call, Error *error) {
    return server_run(call->operands.items[0], (Plugin){0}, error);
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
