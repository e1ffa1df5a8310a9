/* What planning ahead is worth: how much less pcctp drives than tsp. */
#include <limits.h>
#include <math.h>

#include "pipeline/report/tables.h"

static const Column columns[] = {
    {"stochastic_edges", COLUMN_TEXT, "k"},
    {"instances", COLUMN_COUNT, "instances"},
    {"lakes", COLUMN_COUNT, NULL},
    {"unproven", COLUMN_COUNT, "set apart"},
    {"saving_any_percent", COLUMN_PERCENT, "save any"},
    {"mean_m", COLUMN_METRES, "mean"},
    {"mean_low_m", COLUMN_METRES, "95% interval"},
    {"mean_high_m", COLUMN_UP_TO, NULL},
    {"most_m", COLUMN_METRES, "most"},
    {"mean_percent", COLUMN_PERCENT, "mean"},
    {"mean_low_percent", COLUMN_PERCENT, "95% interval"},
    {"mean_high_percent", COLUMN_UP_TO, NULL},
    {"most_percent", COLUMN_PERCENT, "most"},
};

static void add_mean_and_most(Table *table, const Study *study, Description saving) {
    table_add_number(table, saving.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    table_add_number(table, saving.most);
}

/* Fills a row after its first cell. */
static void add_savings(Table *table, const Study *study, Group group) {
    Description metres = study_measure(study, group, measure_saving_m, study->pcctp);
    int saving_any = 0;
    for (int i = 0; i < metres.count; i++)
        saving_any += metres.sorted[i] > 0;
    table_add_number(table, metres.count);
    table_add_number(table, metres.lakes);
    table_add_number(table, group_size(group, &study->unproven));
    table_add_number(table, metres.count > 0 ? 100.0 * saving_any / metres.count : NAN);
    add_mean_and_most(table, study, metres);
    add_mean_and_most(table, study,
                      study_measure(study, group, measure_saving_percent, study->pcctp));
}

Table savings_table(const Study *study) {
    Table table = TABLE_WITH(columns);
    table_add_text(&table, "all");
    add_savings(&table, study, EVERY_INSTANCE);

    Group beyond = {BY_STOCHASTIC_EDGES, PAPER_MOST_EDGES + 1, INT_MAX};
    if (group_size(beyond, &study->compared) + group_size(beyond, &study->unproven) > 0) {
        table_add_text(&table, "up to %d", PAPER_MOST_EDGES);
        add_savings(&table, study, (Group){BY_STOCHASTIC_EDGES, 0, PAPER_MOST_EDGES});
        table_add_text(&table, "%d or more", beyond.least);
        add_savings(&table, study, beyond);
    }
    for (Group group = study_first_group(study, BY_STOCHASTIC_EDGES); group.least >= 0;
         study_next_group(study, &group)) {
        table_add_text(&table, "%d", group.least);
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
