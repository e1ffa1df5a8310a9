#include "base/signals.h"
#include "pipeline/cli/command.h"
#include "pipeline/report/report_files.h"
#include "pipeline/run/reducer.h"
#include "pipeline/run/resume/foreign_files.h"
#include "pipeline/run/resume/lock.h"
#include "pipeline/run/resume/manifest.h"
#include "pipeline/run/resume/stored_settings.h"
#include "pipeline/sweep/sweep_finish.h"

static Status reduce_planned(const Invocation *call, const Folder *folder, const RunHeader *header,
                             Settings *settings, Error *error) {
    TRY(settings_init(settings, error));
    TRY(settings_from_header(header, settings, error));
    TRY(invocation_apply_settings(call, settings, error));
    bool force = flag_given(call, "force");
    TRY(report_files_check(&run_report, folder->path, &settings->report, force, error));
    TRY(foreign_files_check(folder, force, error));
    signals_catch();
    Lock lock;
    TRY(lock_take(folder, 1, &lock, error));
    folder_sweep(folder);
    Status status = reduce_folder(folder, header, &settings->report, force, error);
    lock_release(&lock);
    return status;
}

static Status reduce_run(const Invocation *call, const char *path, bool even_if_finished,
                         Error *error) {
    Folder folder;
    Results *manifest = NULL;
    Settings settings = {0};
    Status status = folder_init(&folder, path, (Part){0}, error);
    if (status == PCCTP_OK)
        status = manifest_require(&folder, &manifest, error);
    if (status == PCCTP_OK && (even_if_finished || !manifest_is_settled(&folder, manifest)))
        status = reduce_planned(call, &folder, &manifest->header, &settings, error);
    settings_free(&settings);
    results_close(manifest);
    folder_free(&folder);
    return status;
}

static Status reduce_variant(const Invocation *call, const char *path, Error *error) {
    return reduce_run(call, path, false, error);
}

static Status reduce(Invocation *call, Error *error) {
    const char *path = call->operands.items[0];
    return folder_holds_sweep(path) ? sweep_finish(call, path, reduce_variant, error)
                                    : reduce_run(call, path, true, error);
}

const Command reduce_command = {
    .name = "reduce",
    .summary = "merge a run that was done in parts, and write its report",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Ends a run or a sweep whose lakes were done with --part, as by a job array. It "
                   "checks every "
                   "shard, and refuses while any lake is missing.",
    .example = "pcctp reduce results/paper",
    .flags = {FORCE_FOREIGN_FLAG},
    .run = reduce,
};
