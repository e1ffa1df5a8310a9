/* The `pcctp` that users start. Loading GDAL, HDF5 and MPI takes far longer than solving a graph,
 * so it runs the commands that need none of them itself, and becomes the full program otherwise. */
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config.h"
#include "pipeline/cli/program.h"

static const Command *const light_commands[] = {&solve_command, &check_bound_command,
                                                &serve_command, &settings_command, NULL};

static int become_full_program(char **argv) {
    static const char *const places[] = {PCCTP_LIBEXEC_IN_BUILD, PCCTP_LIBEXEC_FROM_BIN};
    char self[PATH_MAX] = "", path[2 * PATH_MAX];
    const char *folder =
        readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? dirname(self) : ".";
    errno = ENOENT;
    for (int i = 0; i < 2 && errno == ENOENT; i++) {
        snprintf(path, sizeof path, "%s/%s/pcctp", folder, places[i]);
        execv(path, argv);
    }
    fprintf(stderr, "pcctp: cannot start the rest of the program, %s: %s\n", path, strerror(errno));
    return 1;
}

int main(int argc, char **argv) {
    for (int i = 0; argc > 1 && light_commands[i]; i++)
        if (strcmp(argv[1], light_commands[i]->name) == 0)
            return program_run(light_commands, argc, argv);
    return become_full_program(argv);
}
