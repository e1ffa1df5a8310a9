#include "store/results.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "store/details.h"
#include "store/overview.h"

/* Whatever stops the reading of a file that is ours, short of memory, is damage. */
static Status as_damage(const Results *results, Status status, Error *error) {
    if (status == PCCTP_OK || status == PCCTP_NO_MEMORY)
        return status;
    error_prefix(error, "%s is damaged", results->path);
    return PCCTP_BAD_INPUT;
}

static Status open_file(Results *results, Error *error) {
    const char *path = results->path;
    struct stat info;
    if (access(path, R_OK) != 0 || stat(path, &info) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(info.st_mode) || info.st_size == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is %s", path,
                    S_ISREG(info.st_mode) ? "empty" : "not a file");
    hid_t file;
    Status status = h5_open_file(path, &file, error);
    results->file = file;
    if (status != PCCTP_OK && h5_is_other_format(path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not an HDF5 file", path);
    return as_damage(results, status, error);
}

static Status read_overview(Results *results, Error *error) {
    TRY(open_file(results, error));
    TRY(as_damage(results, overview_read_version(results->file, &results->format_version, error),
                  error));
    if (results->format_version <= 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is an HDF5 file, but not the results of pcctp",
                    results->path);
    if (results->format_version > RESULTS_FORMAT_VERSION)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s has format version %d, and this pcctp reads up to %d: use a newer pcctp",
                    results->path, results->format_version, RESULTS_FORMAT_VERSION);
    Status status =
        overview_read(results->file, &results->header, &results->tables, &results->arena, error);
    return as_damage(results, status, error);
}

static Status locate(Results *results, const char *path, Error *error) {
    bool is_folder = file_is_folder(path);
    results->path = arena_format(&results->arena, is_folder ? "%s/" RESULTS_FILE_NAME : "%s", path);
    if (!results->path)
        return FAIL_NO_MEMORY(error);
    if (is_folder && !file_exists(results->path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s holds no " RESULTS_FILE_NAME ": not a finished run",
                    path);
    return PCCTP_OK;
}

Status results_open_partial(const char *path, Results **results, Error *error) {
    *results = NEW(Results, 1);
    if (!*results)
        return FAIL_NO_MEMORY(error);
    (*results)->file = H5I_INVALID_HID;
    Status status = locate(*results, path, error);
    if (status == PCCTP_OK)
        status = read_overview(*results, error);
    if (status != PCCTP_OK) {
        results_close(*results);
        *results = NULL;
    }
    return status;
}

Status results_open(const char *path, Results **results, Error *error) {
    TRY(results_open_partial(path, results, error));
    const Tables *tables = &(*results)->tables;
    int held = tables->lakes.count, expected = run_header_count_lakes(&(*results)->header);
    if (held == expected && (held == 0 || tables->lakes.items[held - 1].number == held - 1))
        return PCCTP_OK;
    error_set(error, "%s holds %d of its run's %d lakes: not a finished run", (*results)->path,
              held, expected);
    results_close(*results);
    *results = NULL;
    return PCCTP_BAD_INPUT;
}

void results_close(Results *results) {
    if (!results)
        return;
    h5_close(results->file);
    run_header_free(&results->header);
    tables_free(&results->tables);
    arena_free(&results->arena);
    free(results);
}

const char *results_library_version(Arena *strings) {
    unsigned major = 0, minor = 0, release = 0;
    h5_start();
    H5get_libversion(&major, &minor, &release);
    return arena_format(strings, "%u.%u.%u", major, minor, release);
}

int results_find_lake(const Results *results, const char *id) {
    for (int i = 0; i < results->tables.lakes.count; i++)
        if (strcmp(results->tables.lakes.items[i].id, id) == 0)
            return i;
    return -1;
}

static Status open_details(const Results *results, int lake, hid_t *group, Error *error) {
    DetailsPath path = details_path(results->tables.lakes.items[lake].number);
    *group = H5Gopen2(results->file, path.text, H5P_DEFAULT);
    return h5_check(*group, path.text, error);
}

static Status close_details(const Results *results, int lake, hid_t group, Status status,
                            Error *error) {
    h5_close(group);
    if (status != PCCTP_OK)
        error_prefix(error, "lake %s", results->tables.lakes.items[lake].id);
    return as_damage(results, status, error);
}

Status results_read_mask(const Results *results, int lake, Mask *mask, Error *error) {
    const LakeRow *row = &results->tables.lakes.items[lake];
    *mask = (Mask){0};
    if (!row->has_mask)
        return FAIL(error, PCCTP_BAD_INPUT, "%s: lake %s has no mask", results->path, row->id);
    hid_t group;
    Status status = open_details(results, lake, &group, error);
    if (status == PCCTP_OK)
        status = details_read_mask(group, mask, error);
    if (status != PCCTP_OK)
        mask_free(mask);
    return close_details(results, lake, group, status, error);
}

Status results_read_scenes(const Results *results, int lake, MaskRecord *scenes, Error *error) {
    hid_t group;
    Status status = open_details(results, lake, &group, error);
    if (status == PCCTP_OK)
        status = details_read_scenes(group, scenes, error);
    return close_details(results, lake, group, status, error);
}

static bool restore_outcome(const OutcomeRow *row, Outcome *outcome) {
    *outcome =
        (Outcome){.failure = row->failure ? strdup(row->failure) : NULL,
                  .cost = {row->expected_cost_m, row->standard_error_m, .sampled = row->sampled},
                  .regret_error_m = row->regret_standard_error_m,
                  .other_model = row->other_model,
                  .missed_targets = row->missed_targets,
                  .missed_error = row->missed_targets_standard_error,
                  .heuristic_tours = row->heuristic_tours,
                  .seconds = row->seconds,
                  .decisions = row->decisions,
                  .expansions = row->expansions,
                  .policy = row->has_policy ? NEW(Policy, 1) : NULL};
    if (outcome->policy)
        *outcome->policy = (Policy){.expected_cost_m = row->expected_cost_m,
                                    .sampled = row->sampled,
                                    .standard_error_m = row->standard_error_m,
                                    .lower_bound_m = row->lower_bound_m,
                                    .optimal = row->optimal,
                                    .cut_short = row->cut_short};
    return (outcome->failure || !row->failure) && (outcome->policy || !row->has_policy);
}

static bool restore_instance(const Tables *tables, const InstanceRow *row, LakeRecord *record) {
    if (!ARRAY_PUSH(&record->instances, (InstanceRecord){.row = *row}))
        return false;
    Evaluation *evaluation = &record->instances.items[row->index].evaluation;
    evaluation->privileged = (Expectation){.mean_m = row->privileged_m,
                                           .standard_error_m = row->privileged_standard_error_m,
                                           .sampled = row->privileged_sampled};
    evaluation->heuristic_tours = row->privileged_heuristic_tours;
    evaluation->outcomes = NEW(Outcome, row->outcome_count);
    bool restored = evaluation->outcomes != NULL;
    for (int i = 0; restored && i < row->outcome_count; i++, evaluation->outcome_count++)
        restored = restore_outcome(&tables->outcomes.items[row->first_outcome + i],
                                   &evaluation->outcomes[i]);
    return restored;
}

static Status read_details(hid_t group, StringList planners, LakeRecord *record, Error *error) {
    TRY(details_read_scenes(group, &record->scenes, error));
    TRY(details_read_graphs(group, record, error));
    TRY(details_read_causes(group, record, error));
    TRY(details_read_policies(group, record, planners, error));
    TRY(details_read_samples(group, record, error));
    return details_read_worlds(group, record, planners, error);
}

Status results_read_lake(const Results *results, int lake, LakeRecord *record, Error *error) {
    const Tables *tables = &results->tables;
    *record = (LakeRecord){.row = tables->lakes.items[lake], .mask_source = results};
    for (int i = 0; i < record->row.instance_count; i++)
        if (!restore_instance(tables, &tables->instances.items[record->row.first_instance + i],
                              record))
            return FAIL_NO_MEMORY(error);
    hid_t group;
    Status status = open_details(results, lake, &group, error);
    if (status == PCCTP_OK)
        status = read_details(group, results->header.planners, record, error);
    return close_details(results, lake, group, status, error);
}

Status results_read_graph(const Results *results, int instance, Graph **graph, Error *error) {
    const InstanceRow *row = &results->tables.instances.items[instance];
    *graph = NULL;
    if (!row->has_graph)
        return FAIL(error, PCCTP_BAD_INPUT, "%s: instance %d of lake %s has no graph (%s)",
                    results->path, row->index, results->tables.lakes.items[row->lake].id,
                    row->reason);
    LakeRecord record;
    Status status = results_read_lake(results, row->lake, &record, error);
    if (status == PCCTP_OK && row->index < record.instances.count) {
        *graph = record.instances.items[row->index].graph;
        record.instances.items[row->index].graph = NULL;
    }
    lake_record_free(&record);
    return status;
}
