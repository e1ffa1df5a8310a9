/* What started this process. The variables of a SLURM step do not settle that, since they pass on
 * to all that is typed into its shell, and from there to new steps and jobs. */
#pragma once

#include <stdbool.h>

typedef enum { LAUNCHER_OTHER /* or none */, LAUNCHER_MPIRUN, LAUNCHER_SRUN } LauncherKind;

typedef struct {
    LauncherKind kind;
    bool offers_mpi;
    long tasks;           /* that it started; 0 if it does not say */
    const char *variable; /* which says so */
} Launcher;

Launcher launcher_find(void);
