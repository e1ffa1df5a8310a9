#include "pipeline/run/compute/lake_job.h"
#include "pipeline/sweep/sweep_driver.h"

static Status run(Invocation *call, Error *error) {
    bool masks_only = flag_given(call, "masks-only");
    const char *out = flag_value(call, "out");
    if (masks_only && flag_given(call, "part"))
        return drive_refusal(FAIL(error, PCCTP_BAD_USAGE, "--masks-only cannot be done in parts"),
                             error);
    if (masks_only && *out)
        out = arena_format(&call->settings.strings, "%s/masks", out);
    if (!out)
        return FAIL_NO_MEMORY(error);
    return drive_settings(lake_job(&masks_only), &call->settings, call, out, error);
}

const Command run_command = {
    .name = "run",
    .summary = "run the experiment: lakes, masks, graphs, planners, report",
    .operands = "CONFIG",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "Makes a water mask and several stochastic graphs for each lake, drives every planner "
        "through every world, and writes results.h5, regret.csv, figures and report.html. It runs "
        "alone, or under mpirun or srun with any number of ranks, and gives the same results. "
        "Ctrl-C, TERM and USR1 stop it with status 75, and the same command resumes. A config with "
        "[sweep] or [variant NAME] sections runs every variant, and compares them.",
    .example = "mpirun -n 2 pcctp run configs/demo.ini --out results/demo",
    .flags = {{"out", "DIR", "the run's folder", 'o', .required = true},
              {"masks-only", NULL,
               .help = "only fill the cache of masks, on a node with a network"},
              DRIVER_FLAGS},
    .run = run,
    .refuse = drive_refusal,
    .takes_sweep = true,
};
