/* The full program; see front.c. */
#include "pipeline/cli/program.h"

#include "commands.h"

int main(int argc, char **argv) {
    return program_run(commands, argc, argv);
}
