#include "base/file.h"
#include "pipeline/run/compute/graph_files_job.h"
#include "pipeline/run/compute/reevaluate_job.h"
#include "pipeline/run/resume/stored_settings.h"
#include "pipeline/sweep/sweep_driver.h"
#include "pipeline/sweep/sweep_folder.h"

/* The earlier run's settings, under those of the command line. */
static Status choose_settings(const Invocation *call, const EarlierRun *earlier, Settings *settings,
                              Error *error) {
    TRY(settings_init(settings, error));
    TRY(settings_from_header(&earlier->header, settings, error));
    return invocation_apply_settings(call, settings, error);
}

static Status evaluate_run(const Invocation *call, const char *path, const char *out,
                           Error *error) {
    EarlierRun earlier;
    Settings settings = {0};
    Status status = earlier_run_read(path, &earlier, error);
    if (status == PCCTP_OK)
        status = choose_settings(call, &earlier, &settings, error);
    status = status == PCCTP_OK
                 ? drive_settings(reevaluate_job(&earlier), &settings, call, out, error)
                 : drive_refusal(status, error);
    settings_free(&settings);
    earlier_run_free(&earlier);
    return status;
}

static Status evaluate_from(Invocation *call, const Folder *source, const Folder *out,
                            Error *error) {
    if (file_is_same(source->path, out->path) || file_is_same(source->path, out->results))
        return drive_refusal(FAIL(error, PCCTP_BAD_USAGE,
                                  "--out must be another folder: %s is left untouched",
                                  source->path),
                             error);
    Status status = folder_refuse_sweep(source->path, error);
    if (status != PCCTP_OK)
        return drive_refusal(status, error);
    if (file_is_folder(source->path) && !file_exists(source->results) &&
        !file_exists(source->manifest))
        return drive_settings(graph_files_job(source->path), &call->settings, call, out->path,
                              error);
    return evaluate_run(call, source->path, out->path, error);
}

static Status evaluate(Invocation *call, Error *error) {
    Folder source, out = {0};
    Status status = folder_init(&source, call->operands.items[0], (Part){0}, error);
    if (status == PCCTP_OK)
        status = folder_init(&out, flag_value(call, "out"), (Part){0}, error);
    if (status == PCCTP_OK)
        status = evaluate_from(call, &source, &out, error);
    folder_free(&source);
    folder_free(&out);
    return status;
}

const Command evaluate_command = {
    .name = "evaluate",
    .summary = "try other planners or graph settings on a finished run",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "DIR is a finished run, or a folder of graph files (*.json, *.json.gz), and is left "
        "untouched. The new folder gets the earlier planners' results and the new ones', with the "
        "leaderboard and the report. A planner with an earlier one's name takes its place. With "
        "other settings for the graphs, new ones are made on DIR's masks, and only the planners "
        "listed are run: by default, those that DIR added. Like `run`, it works alone or under "
        "MPI, and the same command resumes.",
    .example = "pcctp evaluate results/demo --planners 'mine=python3 mine.py' --out results/mine",
    .flags = {{"planners", "LIST", "built-in names or LABEL=SPEC, between commas",
               .setting = "run.planners"},
              {"out", "DIR2", "the new run's folder", 'o', .required = true},
              DRIVER_FLAGS},
    .run = evaluate,
    .refuse = drive_refusal,
    .takes_sweep = true,
};
