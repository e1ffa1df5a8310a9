/* --help, from the table of commands. */
#pragma once

#include "pipeline/cli/command.h"

void help_print_overview(const Command *const *commands);
void help_print_command(const Command *command);
