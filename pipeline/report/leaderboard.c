/* The planners in order of mean regret. A failure is never averaged away: it is a loss against
 * tsp, it is not optimal, and it costs the planner its rank, since the mean of the instances that
 * a planner happened to finish cannot be compared with the others'. */
#include <math.h>

#include "pipeline/report/tables.h"

typedef struct {
    int planner, failures;
    double mean_regret_m;
} Standing;

typedef struct {
    int wins, ties, losses;
    int optimal, optimum_known, cut_short;
    double seconds, decisions;
} Tally;

int planner_failure_count(const Study *study, int planner) {
    int failures = 0;
    for (int i = 0; i < study->compared.count; i++)
        failures += study_outcome(study, study->compared.items[i], planner)->failure != NULL;
    return failures;
}

/* NaN unless a planner proved it. */
static double optimum_m(const Study *study, const InstanceRow *instance) {
    for (int planner = 0; planner < study->planners.count; planner++) {
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        if (!outcome->failure && outcome->optimal)
            return outcome->expected_cost_m;
    }
    return NAN;
}

static Tally count_up(const Study *study, int planner) {
    Tally tally = {0};
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        double best_m = optimum_m(study, instance);
        tally.optimum_known += !isnan(best_m);
        if (outcome->failure) {
            tally.losses++;
            continue;
        }
        double saving_m = measure_saving_m(study, instance, planner);
        tally.wins += saving_m > 0 || isnan(saving_m); /* NaN: it was tsp that failed */
        tally.ties += saving_m == 0;
        tally.losses += saving_m < 0;
        tally.optimal += costs_tie(outcome->expected_cost_m, best_m);
        tally.cut_short += outcome->cut_short;
        tally.seconds += outcome->seconds;
        tally.decisions += (double)outcome->decisions;
    }
    return tally;
}

static int better_first(const void *left, const void *right) {
    const Standing *a = left, *b = right;
    if (a->failures != b->failures)
        return a->failures - b->failures;
    if (!isnan(a->mean_regret_m - b->mean_regret_m) && a->mean_regret_m != b->mean_regret_m)
        return a->mean_regret_m < b->mean_regret_m ? -1 : 1;
    return a->planner - b->planner;
}

/* Planners whose means tie share a rank. */
static double rank_of(const Standing *standings, int place) {
    if (standings[place].failures > 0 || isnan(standings[place].mean_regret_m))
        return NAN;
    while (place > 0 &&
           costs_tie(standings[place].mean_regret_m, standings[place - 1].mean_regret_m))
        place--;
    return place + 1;
}

enum { CUT_SHORT_COLUMN = 4 };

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
};

static void add_row(Table *table, const Study *study, Standing standing, double rank) {
    int planner = standing.planner;
    Tally tally = count_up(study, planner);
    table_add_number(table, rank);
    table_add_text(table, "%s", study->planners.items[planner]);
    table_add_number(table, study->compared.count);
    table_add_number(table, standing.failures);
    table_add_number(table, tally.cut_short);
    if (tally.cut_short > 0)
        table->hidden = 0;

    Description regret = study_measure(study, EVERY_INSTANCE, measure_regret_m, planner);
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
    Description saving =
        study_measure(study, EVERY_INSTANCE, measure_saving_m, has_rival ? planner : NO_PLANNER);
    table_add_number(table, saving.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    table_add_number(table, tally.decisions > 0 ? tally.seconds / tally.decisions : NAN);
}

Table leaderboard_table(const Study *study) {
    Table table = TABLE_WITH(columns);
    table.hidden = 1U << CUT_SHORT_COLUMN; /* until a planner has one */
    int count = study->planners.count;
    Standing *standings = NEW(Standing, count);
    if (!standings) {
        table.out_of_memory = true;
        return table;
    }
    for (int planner = 0; planner < count; planner++)
        standings[planner] =
            (Standing){planner, planner_failure_count(study, planner),
                       study_measure(study, EVERY_INSTANCE, measure_regret_m, planner).mean};
    qsort(standings, count, sizeof *standings, better_first);
    for (int place = 0; place < count; place++)
        add_row(&table, study, standings[place], rank_of(standings, place));
    free(standings);
    return table;
}
