#include "store/results_writer.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "graph/causes.h"
#include "store/details.h"
#include "store/h5_copy.h"
#include "store/overview.h"

struct ResultsWriter {
    Text temporary;
    RunHeader header; /* a shallow copy */
    hid_t file;
    Tables tables; /* in the order of arrival */
    Arena strings;
};

static Status name_file(const ResultsWriter *writer, Status status, Error *error) {
    if (status == PCCTP_IO_FAILED)
        error_prefix(error, "cannot write %s", text_string(&writer->temporary));
    return status;
}

static Status create(ResultsWriter *writer, const char *stem, Error *error) {
    hid_t details;
    TRY(file_temporary_name(stem, &writer->temporary, error));
    TRY(h5_create_file(writer->temporary.data, &writer->file, error));
    TRY(h5_create_group(writer->file, DETAILS_GROUP, &details, error));
    h5_close(details);
    return PCCTP_OK;
}

Status results_writer_open(const char *stem, const RunHeader *header, ResultsWriter **writer,
                           Error *error) {
    ResultsWriter *made = NEW(ResultsWriter, 1);
    *writer = NULL;
    if (!made)
        return FAIL_NO_MEMORY(error);
    *made = (ResultsWriter){.header = *header, .file = H5I_INVALID_HID};
    Status status = name_file(made, create(made, stem, error), error);
    if (status == PCCTP_OK)
        *writer = made;
    else
        results_writer_close(made);
    return status;
}

/* Makes the string the arena's own, where there is an arena. */
static bool keep(Arena *strings, const char **string) {
    if (strings)
        *string = *string && **string ? arena_format(strings, "%s", *string) : "";
    return *string != NULL;
}

/* Each of these three appends a row under the last row of the table above it. */
static bool add_lake(Tables *tables, LakeRow row, Arena *strings) {
    row.first_instance = tables->instances.count;
    row.instance_count = 0;
    return keep(strings, &row.id) && keep(strings, &row.name) && keep(strings, &row.reason) &&
           keep(strings, &row.message) && ARRAY_PUSH(&tables->lakes, row);
}

static bool add_instance(Tables *tables, InstanceRow row, Arena *strings) {
    row.lake = tables->lakes.count - 1;
    row.index = tables->lakes.items[row.lake].instance_count++;
    row.first_outcome = tables->outcomes.count;
    row.outcome_count = 0;
    return keep(strings, &row.reason) && keep(strings, &row.message) &&
           ARRAY_PUSH(&tables->instances, row);
}

static bool add_outcome(Tables *tables, OutcomeRow row, StringList planners, Arena *strings) {
    row.instance = tables->instances.count - 1;
    row.planner = planners.items[tables->instances.items[row.instance].outcome_count++];
    return (!row.failure || keep(strings, &row.failure)) && ARRAY_PUSH(&tables->outcomes, row);
}

static bool copy_rows(const Tables *from, const LakeRow *lake, StringList planners, Tables *to,
                      Arena *strings) {
    bool added = add_lake(to, *lake, strings);
    for (int i = 0; added && i < lake->instance_count; i++) {
        const InstanceRow *instance = &from->instances.items[lake->first_instance + i];
        added = add_instance(to, *instance, strings);
        for (int j = 0; added && j < instance->outcome_count; j++)
            added = add_outcome(to, from->outcomes.items[instance->first_outcome + j], planners,
                                strings);
    }
    return added;
}

static double saving_error_m(const Evaluation *evaluation, int index, StringList planners) {
    const Outcome *outcomes = evaluation->outcomes;
    for (int i = 0; i < planners.count; i++)
        if (strcmp(planners.items[i], BASELINE_PLANNER) == 0 && i != index && !outcomes[i].failure)
            return expectation_paired_error_m(&outcomes[index].cost, &outcomes[i].cost);
    return 0;
}

static OutcomeRow describe_outcome(const Evaluation *evaluation, int index, StringList planners) {
    const Outcome *outcome = &evaluation->outcomes[index];
    const Policy *policy = stored_policy(outcome);
    OutcomeRow row = {
        .failure = outcome->failure,
        .expected_cost_m = outcome->failure ? NAN : outcome->cost.mean_m,
        .expected_regret_m = outcome->failure ? NAN : evaluation_regret_m(evaluation, index),
        .has_policy = policy != NULL,
        .optimal = policy && policy->optimal && !outcome->failure,
        .cut_short = outcome->policy && outcome->policy->cut_short,
        .lower_bound_m = policy ? policy->lower_bound_m : NAN,
        .seconds = outcome->seconds,
        .decisions = outcome->decisions,
        .expansions = outcome->expansions,
        .falls_back = policy && policy_falls_back(policy),
        .other_model = outcome->other_model,
    };
    if (outcome->failure)
        return row;
    row.sampled = outcome->cost.sampled;
    row.heuristic_tours = outcome->heuristic_tours;
    row.standard_error_m = outcome->cost.standard_error_m;
    row.missed_targets = outcome->missed_targets;
    row.missed_targets_standard_error = outcome->missed_error;
    row.regret_standard_error_m = outcome->regret_error_m;
    row.saving_standard_error_m = saving_error_m(evaluation, index, planners);
    return row;
}

static Status add_rows(ResultsWriter *writer, const LakeRecord *record, Error *error) {
    StringList planners = writer->header.planners;
    bool added = add_lake(&writer->tables, record->row, &writer->strings);
    for (int i = 0; added && i < record->instances.count; i++) {
        const InstanceRecord *instance = &record->instances.items[i];
        const Evaluation *evaluation = &instance->evaluation;
        InstanceRow row = instance->row;
        bool kept = row.fate == FATE_KEPT;
        if (evaluation->outcome_count != (kept ? planners.count : 0) || (kept && !instance->graph))
            return FAIL(error, PCCTP_BUG, "instance %d of lake %s does not match its outcomes", i,
                        record->row.id);
        row.has_graph = instance->graph != NULL;
        row.has_causes = instance->graph && graph_has_causes(instance->graph);
        row.has_forecast = instance->graph && instance->graph->forecast;
        writer->header.simulated |= instance->graph && instance->graph->simulated;
        row.privileged_m = kept ? evaluation->privileged.mean_m : NAN;
        row.privileged_sampled = evaluation->privileged.sampled;
        row.privileged_standard_error_m = evaluation->privileged.standard_error_m;
        row.privileged_heuristic_tours = evaluation->heuristic_tours;
        row.lower_bound_m = kept ? evaluation_lower_bound_m(evaluation) : NAN;
        added = add_instance(&writer->tables, row, &writer->strings);
        for (int j = 0; added && j < evaluation->outcome_count; j++)
            added = add_outcome(&writer->tables, describe_outcome(evaluation, j, planners),
                                planners, &writer->strings);
    }
    return added ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status name_source(const Results *source, Status status, Error *error) {
    if (status != PCCTP_OK)
        error_prefix(error, "copying from %s", source->path);
    return status;
}

static Status write_details(const ResultsWriter *writer, hid_t group, const LakeRecord *record,
                            Error *error) {
    if (record->row.has_mask && !record->mask_source) {
        TRY(details_write_mask(group, &record->mask, error));
    } else if (record->row.has_mask) {
        const Results *source = record->mask_source;
        TRY(name_source(source,
                        details_copy_mask(source->file, writer->file, record->row.number, error),
                        error));
    }
    TRY(details_write_scenes(group, &record->scenes, error));
    TRY(details_write_graphs(group, record, error));
    TRY(details_write_causes(group, record, error));
    TRY(details_write_policies(group, record, writer->header.planners, error));
    TRY(details_write_samples(group, record, error));
    return details_write_worlds(group, record, writer->header.planners, error);
}

Status results_writer_add(ResultsWriter *writer, const LakeRecord *record, Error *error) {
    TRY(add_rows(writer, record, error));
    hid_t group;
    Status status =
        h5_create_group(writer->file, details_path(record->row.number).text, &group, error);
    if (status == PCCTP_OK)
        status = write_details(writer, group, record, error);
    h5_close(group);
    return name_file(writer, status, error);
}

Status results_writer_copy(ResultsWriter *writer, const Results *source, int lake, Error *error) {
    const LakeRow *row = &source->tables.lakes.items[lake];
    if (source->header.planners.count != writer->header.planners.count)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has other planners", source->path);
    writer->header.simulated |= source->header.simulated;
    if (!copy_rows(&source->tables, row, writer->header.planners, &writer->tables,
                   &writer->strings))
        return FAIL_NO_MEMORY(error);
    Status status =
        h5_copy_group(source->file, writer->file, details_path(row->number).text, error);
    return name_file(writer, name_source(source, status, error), error);
}

Status results_writer_flush(ResultsWriter *writer, Error *error) {
    int *descriptor;
    Status status = h5_check(H5Fflush(writer->file, H5F_SCOPE_LOCAL), "flushing it", error);
    if (status == PCCTP_OK &&
        H5Fget_vfd_handle(writer->file, H5P_DEFAULT, (void **)&descriptor) >= 0)
        sync_file_range(*descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    return name_file(writer, status, error);
}

static int by_number(const void *a, const void *b) {
    return ((const LakeRow *)a)->number - ((const LakeRow *)b)->number;
}

static Status write_in_order(ResultsWriter *writer, Tables *ordered, Error *error) {
    Tables *tables = &writer->tables;
    if (tables->lakes.count > 0)
        qsort(tables->lakes.items, (size_t)tables->lakes.count, sizeof(LakeRow), by_number);
    for (int i = 0; i < tables->lakes.count; i++)
        if (!copy_rows(tables, &tables->lakes.items[i], writer->header.planners, ordered, NULL))
            return FAIL_NO_MEMORY(error);
    TRY(overview_write(writer->file, &writer->header, ordered, error));
    hid_t file = writer->file;
    writer->file = H5I_INVALID_HID;
    return h5_check(H5Fclose(file), "closing it", error);
}

Status results_writer_seal(ResultsWriter *writer, const char **temporary, Error *error) {
    *temporary = writer->temporary.data;
    if (writer->file < 0)
        return PCCTP_OK;
    Tables ordered = {0};
    Status status = write_in_order(writer, &ordered, error);
    tables_free(&ordered);
    return name_file(writer, status, error);
}

Status results_writer_commit(ResultsWriter *writer, const char *path, Error *error) {
    const char *temporary;
    TRY(results_writer_seal(writer, &temporary, error));
    return file_commit(temporary, path, error);
}

void results_writer_close(ResultsWriter *writer) {
    if (!writer)
        return;
    h5_close(writer->file);
    if (writer->temporary.data)
        unlink(writer->temporary.data);
    text_free(&writer->temporary);
    tables_free(&writer->tables);
    arena_free(&writer->strings);
    free(writer);
}
