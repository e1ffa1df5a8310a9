#include "store/overview.h"

#include <string.h>

#include "store/h5_table.h"
#include "store/results.h"

static const char format_name[] = "pcctp results";

/* Kept apart from the outcomes, whose every row would be as wide as the longest message. */
typedef struct {
    int outcome;
    const char *message;
} FailureRow;

static const H5Column value_columns[] = {
    {COLUMN(NamedValue, name), COLUMN_TEXT},
    {COLUMN(NamedValue, value), COLUMN_TEXT},
};
static const H5Column reason_columns[] = {
    {COLUMN(ReasonCount, reason), COLUMN_TEXT},
    {COLUMN(ReasonCount, count), COLUMN_LONG},
};
static const H5Column planner_columns[] = {{.name = "name", .type = COLUMN_TEXT}};
static const H5Column lake_columns[] = {
    {COLUMN(LakeRow, number), COLUMN_INT},
    {COLUMN(LakeRow, id), COLUMN_TEXT},
    {COLUMN(LakeRow, name), COLUMN_TEXT},
    {"status", offsetof(LakeRow, fate), COLUMN_CHOICE, .choices = fate_names},
    {COLUMN(LakeRow, reason), COLUMN_TEXT},
    {COLUMN(LakeRow, message), COLUMN_TEXT},
    {COLUMN(LakeRow, retryable), COLUMN_BOOL},
    {COLUMN(LakeRow, has_mask), COLUMN_BOOL},
    {COLUMN(LakeRow, scenes_used), COLUMN_INT},
    {COLUMN(LakeRow, scenes_skipped), COLUMN_INT},
    {COLUMN(LakeRow, seconds), COLUMN_REAL},
};
static const H5Column instance_columns[] = {
    {COLUMN(InstanceRow, lake), COLUMN_INT},
    {COLUMN(InstanceRow, index), COLUMN_INT},
    {COLUMN(InstanceRow, targets), COLUMN_INT},
    {COLUMN(InstanceRow, stochastic_edges), COLUMN_INT},
    {COLUMN(InstanceRow, pinch_edges), COLUMN_INT},
    {COLUMN(InstanceRow, windy_edges), COLUMN_INT},
    {"status", offsetof(InstanceRow, fate), COLUMN_CHOICE, .choices = fate_names},
    {COLUMN(InstanceRow, reason), COLUMN_TEXT},
    {COLUMN(InstanceRow, message), COLUMN_TEXT},
    {COLUMN(InstanceRow, has_graph), COLUMN_BOOL},
    {COLUMN(InstanceRow, privileged_m), COLUMN_REAL},
    {COLUMN(InstanceRow, privileged_sampled), COLUMN_BOOL, .optional = true},
    {COLUMN(InstanceRow, privileged_standard_error_m), COLUMN_REAL, .optional = true},
    {COLUMN(InstanceRow, privileged_heuristic_tours), COLUMN_BOOL, .optional = true},
    {COLUMN(InstanceRow, lower_bound_m), COLUMN_REAL, .optional = true},
    {COLUMN(InstanceRow, has_causes), COLUMN_BOOL, .optional = true},
    {COLUMN(InstanceRow, has_forecast), COLUMN_BOOL, .optional = true},
};
static const H5Column outcome_columns[] = {
    {COLUMN(OutcomeRow, instance), COLUMN_INT},
    {COLUMN(OutcomeRow, planner), COLUMN_TEXT},
    {COLUMN(OutcomeRow, expected_cost_m), COLUMN_REAL},
    {COLUMN(OutcomeRow, expected_regret_m), COLUMN_REAL},
    {COLUMN(OutcomeRow, has_policy), COLUMN_BOOL},
    {COLUMN(OutcomeRow, optimal), COLUMN_BOOL},
    {COLUMN(OutcomeRow, cut_short), COLUMN_BOOL},
    {COLUMN(OutcomeRow, lower_bound_m), COLUMN_REAL},
    {COLUMN(OutcomeRow, seconds), COLUMN_REAL},
    {COLUMN(OutcomeRow, decisions), COLUMN_LONG},
    {COLUMN(OutcomeRow, expansions), COLUMN_LONG},
    {COLUMN(OutcomeRow, sampled), COLUMN_BOOL, .optional = true},
    {COLUMN(OutcomeRow, standard_error_m), COLUMN_REAL, .optional = true},
    {COLUMN(OutcomeRow, regret_standard_error_m), COLUMN_REAL, .optional = true},
    {COLUMN(OutcomeRow, saving_standard_error_m), COLUMN_REAL, .optional = true},
    {COLUMN(OutcomeRow, heuristic_tours), COLUMN_BOOL, .optional = true},
    {COLUMN(OutcomeRow, falls_back), COLUMN_BOOL, .optional = true},
    {COLUMN(OutcomeRow, other_model), COLUMN_BOOL, .optional = true},
    {COLUMN(OutcomeRow, missed_targets), COLUMN_REAL, .optional = true},
    {COLUMN(OutcomeRow, missed_targets_standard_error), COLUMN_REAL, .optional = true},
};
static const H5Column wind_rose_columns[] = {
    {COLUMN(WindRoseRow, from_deg), COLUMN_INT},
    {COLUMN(WindRoseRow, speed_m_s), COLUMN_INT},
    {COLUMN(WindRoseRow, hours), COLUMN_LONG},
};
static const H5Column failure_columns[] = {
    {COLUMN(FailureRow, outcome), COLUMN_INT},
    {COLUMN(FailureRow, message), COLUMN_TEXT},
};

static const Schema settings_schema = SCHEMA("settings", NamedValue, value_columns);
static const Schema inputs_schema = SCHEMA("inputs", NamedValue, value_columns);
static const Schema provenance_schema = SCHEMA("provenance", NamedValue, value_columns);
static const Schema features_schema = SCHEMA("features_left_out", ReasonCount, reason_columns);
static const Schema wind_rose_schema = OPTIONAL_SCHEMA("wind_rose", WindRoseRow, wind_rose_columns);
static const Schema planners_schema = SCHEMA("planners", const char *, planner_columns);
static const Schema lakes_schema = SCHEMA("lakes", LakeRow, lake_columns);
static const Schema instances_schema = SCHEMA("instances", InstanceRow, instance_columns);
static const Schema outcomes_schema = SCHEMA("outcomes", OutcomeRow, outcome_columns);
static const Schema failures_schema = SCHEMA("failures", FailureRow, failure_columns);

static const H5Column header_attributes[] = {
    {COLUMN(RunHeader, simulated), COLUMN_BOOL},
    {COLUMN(RunHeader, generated_lakes), COLUMN_BOOL},
    {COLUMN(RunHeader, simulated_imagery), COLUMN_BOOL},
    {COLUMN(RunHeader, from_graph_files), COLUMN_BOOL},
    {COLUMN(RunHeader, features_read), COLUMN_LONG},
};

/* A reader of version 1 would take estimates and heuristic tours for exact, a fallback for
 * damage, and edges with a cause for independent. It can go on reading the files that have none. */
static int version_needed(const Tables *tables) {
    for (int i = 0; i < tables->instances.count; i++)
        if (tables->instances.items[i].has_causes || tables->instances.items[i].has_forecast)
            return 2;
    for (int i = 0; i < tables->outcomes.count; i++) {
        const OutcomeRow *outcome = &tables->outcomes.items[i];
        const InstanceRow *instance = &tables->instances.items[outcome->instance];
        if (outcome->sampled || outcome->heuristic_tours || outcome->falls_back ||
            instance->privileged_sampled || instance->privileged_heuristic_tours)
            return 2;
    }
    return 1;
}

static Status write_header(hid_t file, int version, const RunHeader *header, Error *error) {
    hid_t text = h5_text_type(sizeof format_name);
    Status status = h5_write_attribute(file, "format", text, format_name, error);
    h5_close(text);
    TRY(status);
    TRY(h5_write_attribute(file, "format_version", H5T_NATIVE_INT, &version, error));
    TRY(h5_write_fields(file, header_attributes, COUNT_OF(header_attributes), header, error));
    TRY(H5_TABLE_WRITE(file, &settings_schema, &header->settings, error));
    TRY(H5_TABLE_WRITE(file, &inputs_schema, &header->inputs, error));
    TRY(H5_TABLE_WRITE(file, &provenance_schema, &header->provenance, error));
    TRY(H5_TABLE_WRITE(file, &wind_rose_schema, &header->wind_rose, error));
    TRY(H5_TABLE_WRITE(file, &features_schema, &header->features_left_out, error));
    return H5_TABLE_WRITE(file, &planners_schema, &header->planners, error);
}

static Status write_failures(hid_t file, const Tables *tables, Error *error) {
    ARRAY(FailureRow) failures = {0};
    Status status = PCCTP_OK;
    for (int i = 0; i < tables->outcomes.count && status == PCCTP_OK; i++) {
        const char *message = tables->outcomes.items[i].failure;
        if (message && !ARRAY_PUSH(&failures, (FailureRow){i, message}))
            status = FAIL_NO_MEMORY(error);
    }
    if (status == PCCTP_OK)
        status = H5_TABLE_WRITE(file, &failures_schema, &failures, error);
    free(failures.items);
    return status;
}

Status overview_write(hid_t file, const RunHeader *header, const Tables *tables, Error *error) {
    TRY(write_header(file, version_needed(tables), header, error));
    TRY(H5_TABLE_WRITE(file, &lakes_schema, &tables->lakes, error));
    TRY(H5_TABLE_WRITE(file, &instances_schema, &tables->instances, error));
    TRY(H5_TABLE_WRITE(file, &outcomes_schema, &tables->outcomes, error));
    return write_failures(file, tables, error);
}

Status overview_read_version(hid_t file, int *version, Error *error) {
    *version = 0;
    htri_t named = H5Aexists(file, "format");
    TRY(h5_check(named, "format", error));
    char name[sizeof format_name] = "";
    hid_t text = h5_text_type(sizeof name);
    bool ours = named && h5_read_attribute(file, "format", text, name, NULL) == PCCTP_OK &&
                memcmp(name, format_name, sizeof name) == 0;
    h5_close(text);
    return ours ? h5_read_attribute(file, "format_version", H5T_NATIVE_INT, version, error)
                : PCCTP_OK;
}

static Status read_header(hid_t file, RunHeader *header, Arena *strings, Error *error) {
    TRY(h5_read_fields(file, header_attributes, COUNT_OF(header_attributes), header, error));
    TRY(H5_TABLE_READ(file, &settings_schema, &header->settings, strings, error));
    TRY(H5_TABLE_READ(file, &inputs_schema, &header->inputs, strings, error));
    TRY(H5_TABLE_READ(file, &provenance_schema, &header->provenance, strings, error));
    TRY(H5_TABLE_READ(file, &wind_rose_schema, &header->wind_rose, strings, error));
    TRY(H5_TABLE_READ(file, &features_schema, &header->features_left_out, strings, error));

    ARRAY(const char *) names = {0};
    Status status = H5_TABLE_READ(file, &planners_schema, &names, strings, error);
    header->planners.items = arena_copy(strings, names.items, sizeof(char *) * (size_t)names.count);
    header->planners.count = names.count;
    free(names.items);
    TRY(status);
    if (names.count > MOST_PLANNERS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d planners", MOST_PLANNERS);
    return header->planners.items ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status misfit(const char *table, int row, Error *error) {
    return FAIL(error, PCCTP_BAD_INPUT, "row %d of %s does not fit the other tables", row, table);
}

static Status link_instances(Tables *tables, Error *error) {
    int next = 0;
    for (int i = 0; i < tables->lakes.count; i++) {
        LakeRow *lake = &tables->lakes.items[i];
        if (lake->number < 0 || (i > 0 && lake->number <= lake[-1].number))
            return misfit("lakes", i, error);
        lake->first_instance = next;
        for (; next < tables->instances.count && tables->instances.items[next].lake == i; next++)
            if (tables->instances.items[next].index != lake->instance_count++)
                return misfit("instances", next, error);
    }
    return next == tables->instances.count ? PCCTP_OK : misfit("instances", next, error);
}

static Status link_outcomes(Tables *tables, StringList planners, Error *error) {
    int next = 0;
    for (int i = 0; i < tables->instances.count; i++) {
        InstanceRow *instance = &tables->instances.items[i];
        instance->first_outcome = next;
        instance->outcome_count = instance->fate == FATE_KEPT ? planners.count : 0;
        if ((instance->fate == FATE_KEPT && !instance->has_graph) ||
            next + instance->outcome_count > tables->outcomes.count)
            return misfit("instances", i, error);
        for (int j = 0; j < instance->outcome_count; j++, next++) {
            const OutcomeRow *outcome = &tables->outcomes.items[next];
            if (outcome->instance != i || strcmp(outcome->planner, planners.items[j]) != 0)
                return misfit("outcomes", next, error);
        }
    }
    return next == tables->outcomes.count ? PCCTP_OK : misfit("outcomes", next, error);
}

static Status read_failures(hid_t file, Tables *tables, Arena *strings, Error *error) {
    ARRAY(FailureRow) failures = {0};
    Status status = H5_TABLE_READ(file, &failures_schema, &failures, strings, error);
    for (int i = 0; i < failures.count && status == PCCTP_OK; i++) {
        FailureRow failure = failures.items[i];
        if (failure.outcome < 0 || failure.outcome >= tables->outcomes.count)
            status = misfit("failures", i, error);
        else
            tables->outcomes.items[failure.outcome].failure = failure.message;
    }
    free(failures.items);
    return status;
}

/* Statistics take every outcome that did not fail for a number. */
static Status check_costs(const Tables *tables, Error *error) {
    for (int i = 0; i < tables->outcomes.count; i++) {
        const OutcomeRow *outcome = &tables->outcomes.items[i];
        double privileged_m = tables->instances.items[outcome->instance].privileged_m;
        if (!outcome->failure &&
            !isfinite(outcome->expected_cost_m + outcome->expected_regret_m + privileged_m))
            return FAIL(error, PCCTP_BAD_INPUT, "row %d of outcomes has no cost, nor a failure", i);
    }
    return PCCTP_OK;
}

/* Files of release 0.1.0 hold the bounds, but not the best of each instance. */
static void complete_bounds(Tables *tables) {
    for (int i = 0; i < tables->instances.count; i++) {
        InstanceRow *instance = &tables->instances.items[i];
        if (instance->lower_bound_m != 0 || instance->privileged_sampled ||
            instance->privileged_heuristic_tours)
            continue;
        instance->lower_bound_m = instance->privileged_m;
        for (int j = 0; j < instance->outcome_count; j++)
            instance->lower_bound_m =
                fmax(instance->lower_bound_m,
                     tables->outcomes.items[instance->first_outcome + j].lower_bound_m);
    }
}

Status overview_read(hid_t file, RunHeader *header, Tables *tables, Arena *strings, Error *error) {
    TRY(read_header(file, header, strings, error));
    TRY(H5_TABLE_READ(file, &lakes_schema, &tables->lakes, strings, error));
    TRY(H5_TABLE_READ(file, &instances_schema, &tables->instances, strings, error));
    TRY(H5_TABLE_READ(file, &outcomes_schema, &tables->outcomes, strings, error));
    TRY(link_instances(tables, error));
    TRY(link_outcomes(tables, header->planners, error));
    TRY(read_failures(file, tables, strings, error));
    complete_bounds(tables);
    return check_costs(tables, error);
}
