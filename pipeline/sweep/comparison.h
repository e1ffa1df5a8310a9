/* The table and the figure that compare a sweep's variants: comparison.csv, and figures/. */
#pragma once

#include "pipeline/sweep/sweep_folder.h"

/* Fails, having changed nothing, if a file of the user's is in the way. */
Status comparison_check(const SweepFolder *sweep, const ReportOptions *options, bool force,
                        Error *error);

/* Reads each variant's results.h5 and nothing else, and prints the table. It starts gnuplot, so
 * call it after MPI has ended. */
Status comparison_write(const SweepFolder *sweep, const ReportOptions *options, bool force,
                        Error *error);
