/* Everything that is made from a finished run's results.h5. */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "pipeline/settings/report_options.h"

/* Reads FOLDER/results.h5 and nothing else. Writes regret.csv, the other tables, figures/ and
 * report.html beside it, then prints the closing summary to `summary`. A user's file under one of
 * those names is refused before the first is written, or replaced under `force`.
 *
 * Without gnuplot everything but the pictures is still written, a line on stderr says what to
 * install, and the call succeeds. It starts gnuplot, so call it after MPI_Finalize: some fabrics
 * do not survive a fork. */
Status report_write(const char *folder, const ReportOptions *options, bool force, FILE *summary,
                    Error *error);
