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

static void add_instance(Table *table, const Study *study, const InstanceRow *instance) {
    table_add_text(table, "%s", study_lake(study, instance)->id);
    table_add_number(table, instance->targets);
    table_add_number(table, instance->stochastic_edges);
}

Table outcomes_table(const Study *study) {
    static const Column columns[] = {
        {"lake_id", COLUMN_TEXT, NULL},
        {"targets", COLUMN_COUNT, NULL},
        {"stochastic_edges", COLUMN_COUNT, NULL},
        {"planner", COLUMN_TEXT, NULL},
        {"expected_cost_m", COLUMN_METRES, NULL},
        {"standard_error_m", COLUMN_METRES, NULL},
        {"expected_regret_m", COLUMN_METRES, NULL},
        {"regret_standard_error_m", COLUMN_METRES, NULL},
        {"saving_m", COLUMN_METRES, NULL},
        {"saving_standard_error_m", COLUMN_METRES, NULL},
        {"best_bound_m", COLUMN_METRES, NULL},
        {"gap_to_best_bound_percent", COLUMN_PERCENT, NULL},
        {"proven", COLUMN_COUNT, NULL},
        {"sampled", COLUMN_COUNT, NULL},
        {"privileged_sampled", COLUMN_COUNT, NULL},
        {"heuristic_tours", COLUMN_COUNT, NULL},
        {"privileged_heuristic_tours", COLUMN_COUNT, NULL},
        {"other_model", COLUMN_COUNT, NULL},
        {"missed_targets", COLUMN_MEAN_COUNT, NULL},
        {"missed_targets_standard_error", COLUMN_MEAN_COUNT, NULL},
    };
    Table table = TABLE_WITH(columns);
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        for (int planner = 0; planner < study->planners.count; planner++) {
            const OutcomeRow *outcome = study_outcome(study, instance, planner);
            add_instance(&table, study, instance);
            table_add_text(&table, "%s", outcome->planner);
            table_add_number(&table, outcome->expected_cost_m);
            table_add_number(&table, outcome->failure ? NAN : outcome->standard_error_m);
            table_add_number(&table, outcome->expected_regret_m);
            table_add_number(&table, measure_regret_error_m(study, instance, planner));
            table_add_number(&table, measure_saving_m(study, instance, planner));
            table_add_number(&table, measure_saving_error_m(study, instance, planner));
            table_add_number(&table, instance->lower_bound_m);
            table_add_number(&table, measure_gap_percent(study, instance, planner));
            table_add_number(&table, study_is_proven(study, instance));
            table_add_number(&table, outcome->sampled);
            table_add_number(&table, instance->privileged_sampled);
            table_add_number(&table, outcome->heuristic_tours);
            table_add_number(&table, instance->privileged_heuristic_tours);
            table_add_number(&table, outcome->other_model);
            table_add_number(&table, measure_missed_targets(study, instance, planner));
            table_add_number(&table, measure_missed_error(study, instance, planner));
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
        {"lower_bound_m", COLUMN_METRES, NULL},
        {"gap_percent", COLUMN_PERCENT, NULL},
        {"saving_at_least_m", COLUMN_METRES, "saving"},
        {"best_bound_m", COLUMN_METRES, "best bound"},
        {"gap_to_best_bound_percent", COLUMN_PERCENT, "gap"},
        {"standard_error_m", COLUMN_METRES, "policy ±"},
        {"saving_standard_error_m", COLUMN_METRES, "saving ±"},
        {"basis", COLUMN_TEXT, "basis"},
    };
    Table table = TABLE_WITH(columns);
    for (int i = 0; study->pcctp != NO_PLANNER && i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        const OutcomeRow *outcome = study_outcome(study, instance, study->pcctp);
        if (outcome->failure || study_is_proven(study, instance))
            continue;
        add_instance(&table, study, instance);
        table_add_number(&table, outcome->expected_cost_m);
        table_add_number(&table, outcome->lower_bound_m);
        table_add_number(&table, 100 * (1 - outcome->lower_bound_m / outcome->expected_cost_m));
        table_add_number(&table, measure_saving_m(study, instance, study->pcctp));
        table_add_number(&table, instance->lower_bound_m);
        table_add_number(&table, measure_gap_percent(study, instance, study->pcctp));
        table_add_number(&table, outcome->standard_error_m);
        table_add_number(&table, measure_saving_error_m(study, instance, study->pcctp));
        table_add_text(&table, "%s", study_saving_basis(study, instance));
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
    add_step(&table, "instances", "compared", "", study->compared.count);
    add_step(&table, "optima", "proven", "", study->compared.count - study->caveats.unproven);
    add_step(&table, "optima", "unproven", "", study->caveats.unproven);
    add_reasons(&table, "planners", FATE_FAILED, &funnel->planner_failures);
    return table;
}
