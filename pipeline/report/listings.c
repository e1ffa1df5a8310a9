/* The tables that list what happened, rather than summarise it. */
#include <math.h>

#include "pipeline/report/tables.h"

Table regret_table(const Study *study) {
    static const Column columns[] = {
        {"lake_id", COLUMN_TEXT, NULL},
        {"targets", COLUMN_COUNT, NULL},
        {"pinch_edges", COLUMN_COUNT, NULL},
        {"windy_edges", COLUMN_COUNT, NULL},
        {"planner", COLUMN_TEXT, NULL},
        {"expected_cost_m", COLUMN_METRES, NULL},
        {"expected_regret_m", COLUMN_METRES, NULL},
    };
    Table table = TABLE_WITH(columns);
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        for (int planner = 0; planner < study->planners.count; planner++) {
            const OutcomeRow *outcome = study_outcome(study, instance, planner);
            table_add_text(&table, "%s", study_lake(study, instance)->id);
            table_add_number(&table, instance->targets);
            table_add_number(&table, instance->pinch_edges);
            table_add_number(&table, instance->windy_edges);
            table_add_text(&table, "%s", outcome->planner);
            table_add_number(&table, outcome->expected_cost_m);
            table_add_number(&table, outcome->expected_regret_m);
        }
    }
    return table;
}

Table unproven_table(const Study *study) {
    static const Column columns[] = {
        {"lake_id", COLUMN_TEXT, "lake"},
        {"targets", COLUMN_COUNT, "targets"},
        {"stochastic_edges", COLUMN_COUNT, "k"},
        {"expected_cost_m", COLUMN_METRES, "best policy"},
        {"lower_bound_m", COLUMN_METRES, "lower bound"},
        {"gap_percent", COLUMN_PERCENT, "gap"},
        {"saving_at_least_m", COLUMN_METRES, "saves at least"},
    };
    Table table = TABLE_WITH(columns);
    for (int i = 0; i < study->unproven.count; i++) {
        const InstanceRow *instance = study->unproven.items[i];
        const OutcomeRow *outcome = study_outcome(study, instance, study->pcctp);
        table_add_text(&table, "%s", study_lake(study, instance)->id);
        table_add_number(&table, instance->targets);
        table_add_number(&table, instance->stochastic_edges);
        table_add_number(&table, outcome->expected_cost_m);
        table_add_number(&table, outcome->lower_bound_m);
        table_add_number(&table, 100 * (1 - outcome->lower_bound_m / outcome->expected_cost_m));
        table_add_number(&table, measure_saving_m(study, instance, study->pcctp));
    }
    return table;
}

static void add_failure(Table *table, const LakeRow *lake, double targets, const char *planner,
                        const char *reason, const char *message) {
    table_add_text(table, "%s", lake->id);
    table_add_number(table, targets);
    table_add_text(table, "%s", planner);
    table_add_text(table, "%s", reason);
    table_add_text(table, "%s", message);
}

Table failures_table(const Study *study) {
    static const Column columns[] = {
        {"lake_id", COLUMN_TEXT, "lake"},    {"targets", COLUMN_COUNT, "targets"},
        {"planner", COLUMN_TEXT, "planner"}, {"reason", COLUMN_TEXT, "reason"},
        {"message", COLUMN_TEXT, "message"},
    };
    Table table = TABLE_WITH(columns);
    const Tables *rows = &study->results->tables;
    for (int i = 0; i < rows->lakes.count; i++) {
        const LakeRow *lake = &rows->lakes.items[i];
        if (lake->fate == FATE_FAILED)
            add_failure(&table, lake, NAN, "", lake->reason, lake->message);
    }
    for (int i = 0; i < rows->instances.count; i++) {
        const InstanceRow *instance = &rows->instances.items[i];
        if (instance->fate == FATE_FAILED)
            add_failure(&table, study_lake(study, instance), instance->targets, "",
                        instance->reason, instance->message);
    }
    for (int i = 0; i < rows->outcomes.count; i++) {
        const OutcomeRow *outcome = &rows->outcomes.items[i];
        const InstanceRow *instance = &rows->instances.items[outcome->instance];
        if (outcome->failure)
            add_failure(&table, study_lake(study, instance), instance->targets, outcome->planner,
                        "the planner failed", outcome->failure);
    }
    return table;
}

static void add_step(Table *table, const char *stage, const char *fate, const char *reason,
                     long count) {
    table_add_text(table, "%s", stage);
    table_add_text(table, "%s", fate);
    table_add_number(table, (double)count);
    table_add_text(table, "%s", reason);
}

static void add_reasons(Table *table, const char *stage, Fate fate, const ReasonCounts *reasons) {
    for (int i = 0; i < reasons->count; i++)
        add_step(table, stage, fate_names[fate], reasons->items[i].reason, reasons->items[i].count);
}

/* A stage without failures says so, rather than leave the reader to wonder. */
static void add_losses(Table *table, const char *name, const FunnelStage *stage) {
    add_reasons(table, name, FATE_LEFT_OUT, &stage->reasons[FATE_LEFT_OUT]);
    add_reasons(table, name, FATE_FAILED, &stage->reasons[FATE_FAILED]);
    if (stage->by_fate[FATE_FAILED] == 0)
        add_step(table, name, fate_names[FATE_FAILED], "", 0);
}

Table funnel_table(const Study *study) {
    static const Column columns[] = {
        {"stage", COLUMN_TEXT, "stage"},
        {"fate", COLUMN_TEXT, "fate"},
        {"count", COLUMN_COUNT, "count"},
        {"reason", COLUMN_TEXT, "reason"},
    };
    Table table = TABLE_WITH(columns);
    const RunHeader *header = &study->results->header;
    const Funnel *funnel = &study->funnel;
    add_step(&table, "lakes", "read", "", header->features_read);
    add_reasons(&table, "lakes", FATE_LEFT_OUT, &header->features_left_out);
    add_losses(&table, "lakes", &funnel->lakes);
    add_step(&table, "lakes", "kept", "", funnel->lakes.by_fate[FATE_KEPT]);

    add_step(&table, "instances", "made", "", funnel->instances.total);
    add_losses(&table, "instances", &funnel->instances);
    add_step(&table, "instances", "set apart", "pcctp not proven optimal", study->unproven.count);
    add_step(&table, "instances", "compared", "", study->compared.count);
    add_reasons(&table, "planners", FATE_FAILED, &funnel->planner_failures);
    return table;
}
