#include "base/file.h"
#include "pipeline/run/compute/graph_files_job.h"
#include "pipeline/run/compute/reevaluate_job.h"
#include "pipeline/run/driver.h"
#include "pipeline/run/resume/folder.h"

static Status evaluate_from(Invocation *call, const Folder *source, const Folder *out,
                            Error *error) {
    if (file_is_same(source->path, out->path) || file_is_same(source->path, out->results))
        return drive_refusal(FAIL(error, PCCTP_BAD_USAGE,
                                  "--out must be another folder: %s is left untouched",
                                  source->path),
                             error);
    if (file_is_folder(source->path) && !file_exists(source->results) &&
        !file_exists(source->manifest)) {
        GraphFilesJob files = graph_files_job(&call->settings, source->path);
        return drive_job(&files.job, call, out->path, error);
    }
    ReevaluateJob earlier;
    reevaluate_job_init(&earlier, call, source->path);
    Status status = drive_job(&earlier.job, call, out->path, error);
    reevaluate_job_free(&earlier);
    return status;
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
    .summary = "try other planners on a finished run's graphs",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "DIR is a finished run, or a folder of graph files (*.json, *.json.gz), and is left "
        "untouched. The new folder gets the earlier planners' results and the new ones', with the "
        "leaderboard and the report. A planner with an earlier one's name takes its place. Like "
        "`run`, it works alone or under MPI, and the same command resumes.",
    .example = "pcctp evaluate results/demo --planners 'mine=python3 mine.py' --out results/mine",
    .flags = {{"planners", "LIST", "built-in names or LABEL=SPEC, between commas", .required = true,
               .setting = "run.planners"},
              {"out", "DIR2", "the new run's folder", 'o', .required = true},
              DRIVER_FLAGS},
    .run = evaluate,
    .refuse = drive_refusal,
};
