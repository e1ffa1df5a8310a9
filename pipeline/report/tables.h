/* Every table of a report. docs/report.md describes their columns. */
#pragma once

#include "pipeline/report/study.h"
#include "pipeline/report/table.h"

/* The caller frees the table. */
typedef Table TableMaker(const Study *study);

/* listings.c: what happened, row by row */
TableMaker regret_table, outcomes_table, unproven_table, failures_table, funnel_table;

/* leaderboard.c */
TableMaker leaderboard_table, proven_leaderboard_table, unproven_leaderboard_table;

/* savings.c: pcctp against tsp */
TableMaker savings_table, savings_distribution_table;

/* paper.c: this run beside the paper */
TableMaker headline_table, medians_by_targets_table, medians_by_windy_edges_table;

/* provenance.c */
TableMaker settings_table, changed_settings_table, input_files_table, provenance_table;

/* groups.c: the planners side by side, for the figures */
TableMaker regret_boxes_table, regret_outliers_table, mean_regret_table, mean_saving_table;
TableMaker solve_time_boxes_table, solve_time_outliers_table, gap_boxes_table, gap_outliers_table;

/* Which planners a figure shows: each, if there is anything to compare; one that searches for whole
 * policies, and so has a solve time; pcctp, if it has a saving over tsp to show; or one that has a
 * gap. */
typedef bool PlannerFilter(const Study *study, int planner);
PlannerFilter planner_is_compared, planner_is_solver, planner_is_saver, planner_has_gap;

/* On how many of the compared instances the planner failed. */
int planner_failure_count(const Study *study, int planner);
