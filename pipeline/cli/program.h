#pragma once

#include "pipeline/cli/command.h"

/* Runs a command line and returns its exit status. `commands` ends with NULL. */
int program_run(const Command *const *commands, int argc, char **argv);
