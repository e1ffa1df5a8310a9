/* From the words of a command line to an Invocation. */
#pragma once

#include "pipeline/cli/command.h"

/* Finds a command, or names the nearest. */
Status command_find(const Command *const *commands, const char *name, const Command **command,
                    Error *error);

/* `words` follow the command's name. Free `call->settings` afterwards, even on failure. */
Status arguments_parse(const Command *command, int count, char **words, Invocation *call,
                       Error *error);
