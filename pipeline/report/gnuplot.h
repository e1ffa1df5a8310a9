/* Runs gnuplot as a child process, never through a shell. */
#pragma once

#include <stdio.h>
#include <sys/types.h>

#include "base/option.h"

/* All zeros is one that was not started. */
typedef struct {
    pid_t process; /* 0 if gnuplot is not installed */
    FILE *messages;
} Gnuplot;

/* In `folder`, runs the commands of `preamble` and then each script. */
Status gnuplot_start(const char *folder, const char *preamble, StringList scripts, Gnuplot *gnuplot,
                     Error *error);

/* Waits for it. Where gnuplot is not installed this succeeds, with `installed` false. */
Status gnuplot_finish(Gnuplot *gnuplot, bool *installed, Error *error);
