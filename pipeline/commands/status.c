#include <stdio.h>

#include "pipeline/cli/command.h"
#include "pipeline/run/status.h"
#include "pipeline/sweep/sweep_folder.h"
#include "pipeline/sweep/sweep_status.h"

static Status print_status(Invocation *call, Error *error) {
    Text text = {0};
    const char *path = call->operands.items[0];
    Status status = folder_holds_sweep(path) ? sweep_status_describe(path, &text, error)
                                             : run_status_describe(path, &text, error);
    if (status == PCCTP_OK)
        fputs(text_string(&text), stdout);
    text_free(&text);
    return status;
}

const Command status_command = {
    .name = "status",
    .summary = "show how far a run has got",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Counts the lakes and instances that are done, left, left out and failed, by "
                   "reason, and gives the time left. A sweep gets a line for each variant. It only "
                   "reads, so it is safe during a run.",
    .example = "pcctp status results/demo",
    .run = print_status,
};
