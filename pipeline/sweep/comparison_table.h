/* A row for each variant and planner: its means, and how they differ from the first variant's. */
#pragma once

#include "pipeline/report/table.h"
#include "pipeline/sweep/pairing.h"
#include "pipeline/sweep/sweep_folder.h"

typedef struct {
    Estimate mean, difference;
} Compared;

typedef struct {
    int variant;
    const char *planner;
    const char *pairing; /* "" where there is no difference to take */
    const char *inputs;  /* as Study.inputs */
    int instances, lakes, failures, cut_short, sampled, heuristic;
    double missed_targets;
    Compared regret_m, saving_m;
} ComparisonRow;

typedef struct {
    const SweepFolder *sweep;
    Settings *settings; /* of each variant */
    ARRAY(ComparisonRow) rows;
    Arena strings;
} Comparison;

/* Every variant must be finished. Free the comparison whatever the result. */
Status comparison_make(const SweepFolder *sweep, const ReportOptions *options,
                       Comparison *comparison, Error *error);
void comparison_free(Comparison *comparison);

/* Keeps its columns in the comparison, which must outlive it. */
Table comparison_table(Comparison *comparison);

/* Fills six cells: the mean and the difference, each with its interval. */
void comparison_add_cells(Table *table, Compared compared);

/* Appends each kind of input that a variant had. */
void comparison_describe_inputs(const Comparison *comparison, Text *out);
