/* The planners in order of mean regret. A failure is never averaged away: it is a loss against
 * tsp, it is not optimal, and it costs the planner its rank, since the mean of the instances that
 * a planner happened to finish cannot be compared with the others'. Nor has a planner a rank if it
 * missed targets, which shortens its drive. */
#include <math.h>

#include "pipeline/report/tables.h"

typedef struct {
    int planner, failures;
    double mean_regret_m;
    bool misses_targets;
} Standing;

typedef struct {
    int failures, wins, ties, losses;
    int optimal, optimum_known, cut_short, sampled, heuristic, other_model;
    double seconds, decisions;
} Tally;

/* NaN unless a planner proved it. */
static double optimum_m(const Study *study, const InstanceRow *instance) {
    for (int planner = 0; planner < study->planners.count; planner++) {
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        if (!outcome->failure && outcome->optimal)
            return outcome->expected_cost_m;
    }
    return NAN;
}

static Tally count_up(const Study *study, Group group, int planner) {
    Tally tally = {0};
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        if (!group_holds(study, group, instance))
            continue;
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        double best_m = optimum_m(study, instance);
        tally.optimum_known += !isnan(best_m);
        if (outcome->failure) {
            tally.failures++;
            tally.losses++;
            continue;
        }
        double win = measure_win(study, instance, planner);
        tally.wins += win > 0 || isnan(win); /* NaN: it was tsp that failed */
        tally.ties += win == 0;
        tally.losses += win < 0;
        tally.sampled += regret_is_sampled(instance, outcome);
        tally.heuristic += regret_is_heuristic(instance, outcome);
        tally.optimal += outcome->optimal || (outcome->missed_targets == 0 &&
                                              costs_tie(outcome->expected_cost_m, best_m));
        tally.other_model += outcome->other_model;
        tally.cut_short += outcome->cut_short;
        tally.seconds += outcome->seconds;
        tally.decisions += (double)outcome->decisions;
    }
    return tally;
}

int planner_failure_count(const Study *study, int planner) {
    return count_up(study, EVERY_INSTANCE, planner).failures;
}

static int better_first(const void *left, const void *right) {
    const Standing *a = left, *b = right;
    if (a->failures != b->failures)
        return a->failures - b->failures;
    if (a->misses_targets != b->misses_targets)
        return a->misses_targets - b->misses_targets;
    if (!isnan(a->mean_regret_m - b->mean_regret_m) && a->mean_regret_m != b->mean_regret_m)
        return a->mean_regret_m < b->mean_regret_m ? -1 : 1;
    return a->planner - b->planner;
}

/* Planners whose means tie share a rank. */
static double rank_of(const Standing *standings, int place) {
    if (standings[place].failures > 0 || standings[place].misses_targets ||
        isnan(standings[place].mean_regret_m))
        return NAN;
    while (place > 0 &&
           costs_tie(standings[place].mean_regret_m, standings[place - 1].mean_regret_m))
        place--;
    return place + 1;
}

/* People see these columns only where they have something to say. */
enum { CUT_SHORT_COLUMN = 4, FIRST_ERROR_COLUMN = 23, MISSED_COLUMN = 27 };
static const unsigned cut_short_column = 1U << CUT_SHORT_COLUMN,
                      error_columns = 3U << FIRST_ERROR_COLUMN, missed_column = 1U << MISSED_COLUMN,
                      missed_error_column = 2U << MISSED_COLUMN;

static const Column columns[] = {
    {"rank", COLUMN_COUNT, "#"},
    {"planner", COLUMN_TEXT, "planner"},
    {"instances", COLUMN_COUNT, NULL},
    {"failures", COLUMN_COUNT, "failed"},
    [CUT_SHORT_COLUMN] = {"cut_short", COLUMN_COUNT, "cut short"},
    {"mean_regret_m", COLUMN_METRES, "mean"},
    {"mean_regret_low_m", COLUMN_METRES, NULL},
    {"mean_regret_high_m", COLUMN_UP_TO, NULL},
    {"median_regret_m", COLUMN_METRES, "median"},
    {"worst_regret_m", COLUMN_METRES, "worst"},
    {"optimal_percent", COLUMN_PERCENT, "optimal"},
    {"wins", COLUMN_COUNT, "won"},
    {"ties", COLUMN_COUNT, "tied"},
    {"losses", COLUMN_COUNT, "lost"},
    {"mean_saving_m", COLUMN_METRES, "saving"},
    {"mean_saving_low_m", COLUMN_METRES, "95% interval"},
    {"mean_saving_high_m", COLUMN_UP_TO, NULL},
    {"seconds_per_decision", COLUMN_SECONDS, "decision"},
    {"bounded_instances", COLUMN_COUNT, NULL},
    {"mean_gap_percent", COLUMN_PERCENT, "gap"},
    {"median_gap_percent", COLUMN_PERCENT, NULL},
    {"worst_gap_percent", COLUMN_PERCENT, NULL},
    {"sampled", COLUMN_COUNT, NULL},
    [FIRST_ERROR_COLUMN] = {"mean_regret_standard_error_m", COLUMN_METRES, "mean ±"},
    {"mean_saving_standard_error_m", COLUMN_METRES, "saving ±"},
    {"heuristic_tours", COLUMN_COUNT, NULL},
    {"other_model", COLUMN_COUNT, NULL},
    [MISSED_COLUMN] = {"mean_missed_targets", COLUMN_MEAN_COUNT, "missed"},
    {"mean_missed_targets_standard_error", COLUMN_MEAN_COUNT, "missed ±"},
};

static void add_row(Table *table, const Study *study, Group group, Standing standing, double rank) {
    int planner = standing.planner;
    Tally tally = count_up(study, group, planner);
    table_add_number(table, rank);
    table_add_text(table, "%s", study->planners.items[planner]);
    table_add_number(table, group_size(study, group));
    table_add_number(table, standing.failures);
    table_add_number(table, tally.cut_short);
    if (tally.cut_short > 0)
        table->hidden &= ~cut_short_column;

    Description regret = study_measure(study, group, measure_regret_m, planner);
    table_add_number(table, regret.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    table_add_number(table, regret.median);
    table_add_number(table, regret.most);
    table_add_number(table,
                     tally.optimum_known > 0 ? 100.0 * tally.optimal / tally.optimum_known : NAN);

    bool has_rival = study->tsp != NO_PLANNER && planner != study->tsp;
    table_add_number(table, has_rival ? (double)tally.wins : NAN);
    table_add_number(table, has_rival ? (double)tally.ties : NAN);
    table_add_number(table, has_rival ? (double)tally.losses : NAN);
    int saver = has_rival ? planner : NO_PLANNER;
    Description saving = study_measure(study, group, measure_saving_m, saver);
    table_add_number(table, saving.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    table_add_number(table, tally.decisions > 0 ? tally.seconds / tally.decisions : NAN);

    Description gap = study_measure(study, group, measure_gap_percent, planner);
    table_add_number(table, gap.count);
    table_add_number(table, gap.mean);
    table_add_number(table, gap.median);
    table_add_number(table, gap.most);
    table_add_number(table, tally.sampled);
    table_add_number(table, study_mean_error(study, group, measure_regret_error_m, planner));
    table_add_number(table, study_mean_error(study, group, measure_saving_error_m, saver));
    table_add_number(table, tally.heuristic);
    if (tally.sampled > 0)
        table->hidden &= ~error_columns;

    double missed_error = study_mean_error(study, group, measure_missed_error, planner);
    table_add_number(table, tally.other_model);
    table_add_number(table, study_measure(study, group, measure_missed_targets, planner).mean);
    table_add_number(table, missed_error);
    if (tally.other_model > 0)
        table->hidden &= ~missed_column;
    if (missed_error > 0)
        table->hidden &= ~missed_error_column;
}

static Table leaderboard_of(const Study *study, Proof proof) {
    Group group = EVERY_INSTANCE_THAT_IS(proof);
    Table table = TABLE_WITH(columns);
    table.hidden = cut_short_column | error_columns | missed_column | missed_error_column;
    if (proof != PROVEN_OR_NOT && group_size(study, group) == 0)
        return table;
    int count = study->planners.count;
    Standing *standings = NEW(Standing, count);
    if (!standings) {
        table.out_of_memory = true;
        return table;
    }
    for (int planner = 0; planner < count; planner++)
        standings[planner] =
            (Standing){planner, count_up(study, group, planner).failures,
                       study_measure(study, group, measure_regret_m, planner).mean,
                       study_measure(study, group, measure_missed_targets, planner).mean > 0};
    qsort(standings, count, sizeof *standings, better_first);
    for (int place = 0; place < count; place++)
        add_row(&table, study, group, standings[place], rank_of(standings, place));
    free(standings);
    return table;
}

Table leaderboard_table(const Study *study) {
    return leaderboard_of(study, PROVEN_OR_NOT);
}

Table proven_leaderboard_table(const Study *study) {
    return leaderboard_of(study, PROVEN);
}

Table unproven_leaderboard_table(const Study *study) {
    return leaderboard_of(study, UNPROVEN);
}
