/* What analysis/comparison.gp needs to know of a sweep. */
#pragma once

#include "pipeline/sweep/comparison_table.h"

/* Appends the names to `script`, which stands where a run's run.gp does, and the numbers to
 * `points`.
 */
void comparison_describe_figure(const Comparison *comparison, Text *script, Text *points);
