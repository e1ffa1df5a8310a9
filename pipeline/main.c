/* The full program; see front.c. */
#include "pipeline/cli/program.h"

static const Command *const commands[] = {&run_command,
                                          &status_command,
                                          &reduce_command,
                                          &report_command,
                                          &evaluate_command,
                                          &export_command,
                                          &draw_command,
                                          &mask_command,
                                          &graph_command,
                                          &solve_command,
                                          &plan_command,
                                          &next_command,
                                          &trial_command,
                                          &check_bound_command,
                                          &serve_command,
                                          &settings_command,
                                          NULL};

int main(int argc, char **argv) {
    return program_run(commands, argc, argv);
}
