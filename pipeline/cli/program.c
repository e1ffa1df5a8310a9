#include "pipeline/cli/program.h"

#include <stdio.h>
#include <string.h>

#include "base/resource.h"
#include "config.h"
#include "pipeline/cli/arguments.h"
#include "pipeline/cli/help.h"

enum { EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_RESUMABLE = 75 };

static Status dispatch(const Command *const *commands, int count, char **words, Error *error) {
    if (count == 0)
        return FAIL(error, PCCTP_BAD_USAGE, "no command given");
    if (strcmp(words[0], "--version") == 0) {
        printf("pcctp %s (%s)\n", PCCTP_VERSION, build_commit);
        return PCCTP_OK;
    }
    if (!strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help")) {
        help_print_overview(commands);
        return PCCTP_OK;
    }
    const Command *command;
    TRY(command_find(commands, words[0], &command, error));
    Invocation call;
    Status status = arguments_parse(command, count - 1, words + 1, &call, error);
    if (status == PCCTP_OK && call.wants_help)
        help_print_command(command);
    else if (status == PCCTP_OK)
        status = command->run(&call, error);
    else if (command->refuse)
        status = command->refuse(status, error);
    settings_free(&call.settings);
    return status;
}

int program_run(const Command *const *commands, int argc, char **argv) {
    Error error = {0};
    Status status = dispatch(commands, argc - 1, argv + 1, &error);
    if (status == PCCTP_OK && (fflush(stdout) != 0 || ferror(stdout)))
        status = FAIL(&error, PCCTP_IO_FAILED, "cannot write to standard output");
    if (status == PCCTP_OK)
        return 0;
    if (*error.message)
        error_print(status, &error);
    if (status == PCCTP_STOPPED)
        return EXIT_RESUMABLE;
    return status == PCCTP_BAD_USAGE ? EXIT_USAGE : EXIT_FAILED;
}
