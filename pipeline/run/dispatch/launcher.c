#include "pipeline/run/dispatch/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static long variable_number(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : 0;
}

/* Under `srun --pty` the first task leads the terminal's session. If it is an interactive shell, it
 * gives a command its own process group, or within $(...) has it ignore Ctrl-Z. A script that wraps
 * every task does neither. */
static bool was_typed_into(pid_t task) {
    struct sigaction on_suspend;
    sigaction(SIGTSTP, NULL, &on_suspend);
    return getenv("SLURM_PTY_PORT") && getsid(task) == task &&
           (getpgrp() != task || on_suspend.sa_handler == SIG_IGN);
}

/* SLURM runs its own copy of the script, always under this name. */
static bool is_batch_script(pid_t task) {
    static const char name[] = "/slurm_script";
    char path[64], words[4096];
    snprintf(path, sizeof path, "/proc/%d/cmdline", task);
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    size_t size = fread(words, 1, sizeof words, file);
    fclose(file);
    return memmem(words, size, name, sizeof name) != NULL;
}

/* Not if it is that of an outer step. The parts of a heterogeneous job share one number. */
static bool has_own_pmix(void) {
    const char *space = getenv("PMIX_NAMESPACE");
    long job, step;
    if (!space || getenv("SLURM_HET_SIZE") || sscanf(space, "slurm.pmix.%ld.%ld", &job, &step) != 2)
        return getenv("PMIX_RANK") != NULL;
    return job == variable_number("SLURM_JOB_ID") && step == variable_number("SLURM_STEP_ID");
}

static Launcher launcher(LauncherKind kind, bool offers_mpi, const char *variable) {
    return (Launcher){kind, offers_mpi, variable_number(variable), variable};
}

/* Under mpirun or MPICH's mpiexec, SLURM's step is that of their daemons, so they come first. */
Launcher launcher_find(void) {
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return launcher(LAUNCHER_MPIRUN, true, "OMPI_COMM_WORLD_SIZE");
    bool has_pmi = getenv("PMI_RANK") || getenv("PMI_FD") || getenv("PMI_PORT");
    if (getenv("MPI_LOCALNRANKS") || !getenv("SLURM_STEP_NUM_TASKS"))
        return launcher(LAUNCHER_OTHER, has_pmi || getenv("PMIX_RANK"), "PMI_SIZE");
    pid_t task = (pid_t)variable_number("SLURM_TASK_PID");
    if (task > 0 && (was_typed_into(task) || is_batch_script(task)))
        return (Launcher){.kind = LAUNCHER_OTHER};
    return launcher(LAUNCHER_SRUN, has_pmi || has_own_pmix(), "SLURM_STEP_NUM_TASKS");
}
