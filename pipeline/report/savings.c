/* What planning ahead is worth: how much less pcctp drives than tsp. */
#include <limits.h>
#include <math.h>

#include "pipeline/report/tables.h"

enum { SAMPLED_COLUMN = 13, HEURISTIC_COLUMN = 15 };

static const Column columns[] = {
    {"stochastic_edges", COLUMN_TEXT, "k"},
    {"instances", COLUMN_COUNT, "instances"},
    {"lakes", COLUMN_COUNT, NULL},
    {"unproven", COLUMN_COUNT, "unproven"},
    {"saving_any_percent", COLUMN_PERCENT, "save any"},
    {"mean_m", COLUMN_METRES, "mean"},
    {"mean_low_m", COLUMN_METRES, "95% interval"},
    {"mean_high_m", COLUMN_UP_TO, NULL},
    {"most_m", COLUMN_METRES, "most"},
    {"mean_percent", COLUMN_PERCENT, "mean"},
    {"mean_low_percent", COLUMN_PERCENT, "95% interval"},
    {"mean_high_percent", COLUMN_UP_TO, NULL},
    {"most_percent", COLUMN_PERCENT, "most"},
    [SAMPLED_COLUMN] = {"sampled", COLUMN_COUNT, "sampled"},
    {"mean_standard_error_m", COLUMN_METRES, "mean ±"},
    [HEURISTIC_COLUMN] = {"heuristic_tours", COLUMN_COUNT, "heuristic"},
};

static void add_mean_and_most(Table *table, const Study *study, Description saving) {
    table_add_number(table, saving.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    table_add_number(table, saving.most);
}

typedef struct {
    int unproven, wins, sampled, heuristic;
} Counts;

static Counts count_up(const Study *study, Group group) {
    Counts counts = {0};
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        double win = measure_win(study, instance, study->pcctp);
        if (isnan(win) || !group_holds(study, group, instance))
            continue;
        const OutcomeRow *own = study_outcome(study, instance, study->pcctp);
        const OutcomeRow *tsp = study_outcome(study, instance, study->tsp);
        counts.unproven += !study_is_proven(study, instance);
        counts.wins += win > 0;
        counts.sampled += own->sampled || tsp->sampled;
        counts.heuristic += own->heuristic_tours || tsp->heuristic_tours;
    }
    return counts;
}

/* Fills a row after its first cell. */
static void add_savings(Table *table, const Study *study, Group group) {
    Counts counts = count_up(study, group);
    Description metres = study_measure(study, group, measure_saving_m, study->pcctp);
    table_add_number(table, metres.count);
    table_add_number(table, metres.lakes);
    table_add_number(table, counts.unproven);
    table_add_number(table, metres.count > 0 ? 100.0 * counts.wins / metres.count : NAN);
    add_mean_and_most(table, study, metres);
    add_mean_and_most(table, study,
                      study_measure(study, group, measure_saving_percent, study->pcctp));
    table_add_number(table, counts.sampled);
    table_add_number(table, study_mean_error(study, group, measure_saving_error_m, study->pcctp));
    table_add_number(table, counts.heuristic);
}

Table savings_table(const Study *study) {
    Table table = TABLE_WITH(columns);
    table.hidden = (study->caveats.sampled > 0 ? 0 : 3U << SAMPLED_COLUMN) |
                   (study->caveats.heuristic > 0 ? 0 : 1U << HEURISTIC_COLUMN);
    table_add_text(&table, "all");
    add_savings(&table, study, EVERY_INSTANCE);

    Group beyond = {BY_STOCHASTIC_EDGES, PAPER_MOST_EDGES + 1, INT_MAX, PROVEN_OR_NOT};
    if (group_size(study, beyond) > 0) {
        table_add_text(&table, "up to %d", PAPER_MOST_EDGES);
        add_savings(&table, study,
                    (Group){BY_STOCHASTIC_EDGES, 0, PAPER_MOST_EDGES, PROVEN_OR_NOT});
        table_add_text(&table, "%d or more", beyond.least);
        add_savings(&table, study, beyond);
    }
    for (Group group = study_first_group(study, BY_STOCHASTIC_EDGES); group.least >= 0;
         study_next_group(study, &group)) {
        if (group.least == group.most)
            table_add_text(&table, "%d", group.least);
        else
            table_add_text(&table, "%d to %d", group.least, group.most);
        add_savings(&table, study, group);
    }
    return table;
}

Table savings_distribution_table(const Study *study) {
    static const Column curve_columns[] = {
        {"saving_percent", COLUMN_PERCENT, NULL},
        {"instances_saving_at_least", COLUMN_COUNT, NULL},
        {"share_percent", COLUMN_PERCENT, NULL},
    };
    Table table = TABLE_WITH(curve_columns);
    Description saving = study_measure(study, EVERY_INSTANCE, measure_saving_percent, study->pcctp);
    for (int i = 0; i < saving.count; i++) {
        if (i > 0 && saving.sorted[i] == saving.sorted[i - 1])
            continue;
        table_add_number(&table, saving.sorted[i]);
        table_add_number(&table, saving.count - i);
        table_add_number(&table, 100.0 * (saving.count - i) / saving.count);
    }
    return table;
}
