#include "pipeline/cli/command.h"

#include "commands.h"
