/* This run beside the numbers of Huang, Dugmag, Barfoot and Shkurti (ICRA 2023). */
#include <math.h>

#include "pipeline/report/tables.h"

static void add_headline(Table *table, const char *key, const char *label, ColumnKind kind,
                         double ours, double paper) {
    table_add_text(table, "%s", key);
    table_add_text(table, "%s", label);
    table_add_quantity(table, ours, kind);
    table_add_quantity(table, paper, kind);
    /* The paper rounds its measurements to a digit or two. */
    if (kind == COLUMN_COUNT)
        table_add_quantity(table, paper, kind);
    else
        table_add_text(table, "about %g%s", paper,
                       kind == COLUMN_METRES    ? " m"
                       : kind == COLUMN_PERCENT ? "%"
                                                : " s");
}

/* The paper had none of these. */
static void add_caveat(Table *table, const char *key, const char *label, int instances) {
    if (instances > 0)
        add_headline(table, key, label, COLUMN_COUNT, instances, 0);
}

Table headline_table(const Study *study) {
    static const Column columns[] = {
        {"measure", COLUMN_TEXT, NULL},
        {"meaning", COLUMN_TEXT, ""},
        {"this_run", COLUMN_COUNT, "this run"},
        {"paper", COLUMN_COUNT, NULL},
        {"paper_as_stated", COLUMN_COUNT, "the paper"},
    };
    Table table = TABLE_WITH(columns);
    int pcctp = study->pcctp;
    Description metres = study_measure(study, EVERY_INSTANCE, measure_saving_m, pcctp);
    Description percent = study_measure(study, EVERY_INSTANCE, measure_saving_percent, pcctp);
    Description seconds = study_measure(study, EVERY_INSTANCE, measure_seconds, pcctp);
    add_headline(&table, "lakes", "Lakes", COLUMN_COUNT, (double)study->funnel.lakes.total, 5190);
    add_headline(&table, "lakes_compared", "Lakes with an instance compared", COLUMN_COUNT,
                 study->compared_lakes, 1052);
    add_headline(&table, "instances_compared", "Instances compared", COLUMN_COUNT,
                 study->compared.count, 2217);
    add_headline(&table, "mean_saving_m", "Mean saving of pcctp over tsp", COLUMN_METRES,
                 metres.mean, 50);
    add_headline(&table, "mean_saving_percent", "Mean saving, as a share of tsp's distance",
                 COLUMN_PERCENT, percent.mean, 1);
    add_headline(&table, "largest_saving_m", "Largest saving", COLUMN_METRES, metres.most, 1800);
    add_headline(&table, "largest_saving_percent", "Largest saving, as a share", COLUMN_PERCENT,
                 percent.most, 15);
    add_headline(&table, "mean_solve_seconds", "Mean time to solve an instance", COLUMN_SECONDS,
                 seconds.mean, 50);
    add_caveat(&table, "instances_unproven", "Instances without a proven optimum",
               study->caveats.unproven);
    add_caveat(&table, "instances_sampled", "Instances with sampled estimates",
               study->caveats.sampled);
    add_caveat(&table, "instances_heuristic", "Instances with heuristic tours",
               study->caveats.heuristic);
    return table;
}

static const char *const paper_planners[] = {"pcctp", "tsp", "greedy", "cr"};

/* Medians of expected regret in km, read off the paper's Figure 4 to about 0.01. */
typedef struct {
    int group;
    const char *medians_km[COUNT_OF(paper_planners)];
} PaperGroup;

static const PaperGroup by_targets[] = {
    {2, {"0.17", "0.23", "0.23", "0.24"}},    {4, {"0.14", "0.18", "0.30", "0.33"}},
    {6, {"0.04", "0.08", "0.26", "0.27"}},    {8, {"≤0.02", "≤0.03", "0.32", "0.26"}},
    {10, {"≤0.02", "≤0.02", "0.36", "0.32"}},
};

static const PaperGroup by_windy_edges[] = {
    {0, {"≤0.02", "≤0.02", "0.15", "0.13"}}, {1, {"0.04", "0.07", "0.15", "0.15"}},
    {2, {"0.13", "0.21", "0.24", "0.24"}},   {3, {"0.20", "0.27", "0.35", "0.36"}},
    {4, {"0.10", "0.16", "0.31", "0.30"}},   {5, {"0.07", "0.12", "0.29", "0.32"}},
    {6, {"0.11", "0.16", "0.33", "0.41"}},   {7, {"0.19", "0.24", "0.43", "0.44"}},
    {8, {"0.12", "0.20", "0.45", "0.47"}},   {9, {"0.08", "0.18", "0.52", "0.64"}},
};

static Table medians_table(const Study *study, Grouping by, const PaperGroup *paper, int count) {
    static const Column columns[] = {
        {"group", COLUMN_COUNT, ""},         {"instances", COLUMN_COUNT, "instances"},
        {"pcctp", COLUMN_METRES, "pcctp"},   {"tsp", COLUMN_METRES, "tsp"},
        {"greedy", COLUMN_METRES, "greedy"}, {"cr", COLUMN_METRES, "cr"},
    };
    Table table = TABLE_WITH(columns);
    for (int row = 0; row < count; row++) {
        Group group = {by, paper[row].group, paper[row].group, PROVEN_OR_NOT};
        table_add_number(&table, group.least);
        table_add_number(&table, group_size(study, group));
        for (int i = 0; i < COUNT_OF(paper_planners); i++) {
            int planner = study_find_planner(study, paper_planners[i]);
            double median_m = study_measure(study, group, measure_regret_m, planner).median;
            if (isnan(median_m))
                table_add_text(&table, "- (%s)", paper[row].medians_km[i]);
            else
                table_add_text(&table, "%.2f (%s)", median_m / 1000, paper[row].medians_km[i]);
        }
    }
    return table;
}

Table medians_by_targets_table(const Study *study) {
    return medians_table(study, BY_TARGETS, by_targets, COUNT_OF(by_targets));
}

Table medians_by_windy_edges_table(const Study *study) {
    return medians_table(study, BY_WINDY_EDGES, by_windy_edges, COUNT_OF(by_windy_edges));
}
