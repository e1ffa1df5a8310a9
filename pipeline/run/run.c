#include "pipeline/run/run.h"

#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/signals.h"
#include "pipeline/report/report_files.h"
#include "pipeline/run/reducer.h"
#include "pipeline/run/resume/foreign_files.h"
#include "pipeline/run/resume/manifest.h"

Status run_prepare(Run *run, Part part, Error *error) {
    Job *job = run->job;
    TRY(folder_init(&run->folder, job->out, part, error));
    job->folder = &run->folder;
    if (job->prepare)
        TRY(job->prepare(job, &run->survey, error));
    return manifest_add_planners(job->settings, &run->survey, error);
}

/* The report of a run whose results are gone is all that is left of it. */
static Status refuse_old_report(const Folder *folder, Error *error) {
    static const char *const outputs[] = {"regret.csv", "report.html"};
    Text path = {0};
    Status status = PCCTP_OK;
    for (int i = 0; i < COUNT_OF(outputs) && status == PCCTP_OK; i++) {
        text_clear(&path);
        text_format(&path, "%s/%s", folder->path, outputs[i]);
        if (file_exists(text_string(&path)))
            status =
                FAIL(error, PCCTP_BAD_INPUT,
                     "%s exists without a run to resume; move it, or add --force to replace it",
                     path.data);
    }
    text_free(&path);
    return status;
}

static Status check_report(const Run *run, Error *error) {
    const Folder *folder = &run->folder;
    const Job *job = run->job;
    if (file_exists(folder->path) && !file_is_folder(folder->path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not a folder", folder->path);
    if (job->without_report)
        return PCCTP_OK;
    return report_files_check(&run_report, folder->path, &job->settings->report, run->force, error);
}

static Status survey_input(const Run *run, Survey *survey, Error *error) {
    TRY(check_report(run, error));
    TRY(run->job->survey(run->job, signals_stop(), survey, error));
    const char *mpi_version = transport_library_version(&survey->strings);
    return manifest_complete(run->job->settings, mpi_version, survey, error);
}

/* Changes nothing on disk. */
static Status check_folder(const Run *run, Survey *survey, bool *is_new, bool *is_settled,
                           Error *error) {
    Results *manifest;
    TRY(manifest_open(&run->folder, &manifest, error));
    *is_new = !manifest;
    if (!manifest)
        return run->force ? PCCTP_OK : refuse_old_report(&run->folder, error);
    Status status = manifest_check(&run->folder, &manifest->header, run->retry, survey, error);
    *is_settled = manifest_is_settled(&run->folder, manifest);
    results_close(manifest);
    return status;
}

static void close_job(const Run *run) {
    if (run->job->close)
        run->job->close(run->job);
}

/* The survey is not kept, since those of a thousand runs would not fit in memory. */
Status run_check(Run *run, Error *error) {
    const Folder *folder = &run->folder;
    Survey survey = {0};
    Status status = run_header_copy(&run->survey.header, &survey.header, &survey.strings, error);
    if (status == PCCTP_OK)
        status = survey_input(run, &survey, error);
    if (status == PCCTP_OK && !run->force)
        status = foreign_files_check(folder, false, error);
    if (status == PCCTP_OK && !run->job->disposable)
        status = check_folder(run, &survey, &(bool){false}, &run->is_finished, error);
    run->is_finished &= !run->retry;
    close_job(run);
    survey_free(&survey);
    return status;
}

/* Under the lock: takes up the folder's run, and leaves a manifest that the workers can read. */
static Status join_run(Run *run, Error *error) {
    const Folder *folder = &run->folder;
    Survey *survey = &run->survey;
    Results *manifest;
    TRY(manifest_open(folder, &manifest, error));
    if (!manifest)
        return manifest_write(folder, &survey->header, error);
    Status status = manifest_check(folder, &manifest->header, run->retry, survey, error);
    if (status == PCCTP_OK)
        status = manifest_inherit(&manifest->header, survey, error);
    bool is_current = !run->retry && strcmp(manifest->path, folder->manifest) == 0 &&
                      manifest->header.provenance.count == survey->header.provenance.count;
    if (status == PCCTP_OK && !is_current)
        status = manifest_write(folder, &survey->header, error);
    results_close(manifest);
    return status;
}

static Status follow_schedule(Run *run, Transport *transport, Supervisor *supervisor,
                              Schedule *schedule, Merger *merger, Error *error) {
    if (schedule->done > 0)
        fprintf(stderr, "resuming: %d of %d lakes are done\n", schedule->done, schedule->total);
    if (schedule->done == schedule->total)
        return PCCTP_OK;
    if (run->job->share)
        TRY(run->job->share(run->job, &run->survey, error));
    if (run->folder.part.count == 0)
        merger_start(merger);
    Status status = ranks_coordinate(transport, supervisor, run->job_number, schedule, &run->lock,
                                     merger, error);
    if (status == PCCTP_OK)
        return PCCTP_OK;
    Error cause = status == PCCTP_STOPPED ? (Error){"stopped"} : *error;
    return FAIL(error, status, "%s; %d of %d lakes are saved, and the same command resumes",
                cause.message, schedule->done, schedule->total);
}

static Status do_missing_lakes(Run *run, Transport *transport, Supervisor *supervisor,
                               Error *error) {
    Attempts attempts = attempts_open(&run->folder);
    Schedule schedule = {0};
    Merger merger;
    Status status = merger_open(&run->folder, &run->survey.header, &merger, error);
    if (status == PCCTP_OK)
        status = schedule_init(&schedule, &run->survey, &merger.inventory, run->folder.part,
                               run->retry, attempts, error);
    if (status == PCCTP_OK)
        status = follow_schedule(run, transport, supervisor, &schedule, &merger, error);
    if (status == PCCTP_OK)
        status = run->folder.part.count == 0 ? merger_finish(&merger, PCCTP_STOPPED, error)
                                             : inventory_update(&run->folder, &run->survey.header,
                                                                &merger.inventory, error);
    if (status == PCCTP_OK)
        run->failures = inventory_failures(&merger.inventory);
    merger_close(&merger);
    folder_sweep(&run->folder);
    schedule_free(&schedule);
    attempts_close(attempts);
    return status;
}

/* Bad input and a different run are both refused before the folder is touched. */
static Status begin(Run *run, int ranks, Error *error) {
    TRY(survey_input(run, &run->survey, error));
    TRY(foreign_files_check(&run->folder, run->force, error));
    if (run->job->disposable)
        TRY(foreign_files_drop_log(&run->folder, run->force, error));
    bool is_new;
    TRY(check_folder(run, &run->survey, &is_new, &(bool){false}, error));
    TRY(lock_take(&run->folder, ranks, &run->lock, error));
    folder_sweep(&run->folder);
    if (is_new && !file_exists(run->folder.results))
        TRY(manifest_propose(&run->folder, &run->survey.header, error));
    return join_run(run, error);
}

Status run_do_lakes(Run *run, Transport *transport, Supervisor *supervisor, Error *error) {
    Status status = begin(run, transport->size, error);
    if (status == PCCTP_STOPPED)
        error_set(error, "stopped before any work; the same command resumes");
    if (status == PCCTP_OK)
        status = do_missing_lakes(run, transport, supervisor, error);
    close_job(run);
    return status;
}

void run_set_aside(Run *run) {
    lock_release(&run->lock);
    survey_drop_tasks(&run->survey);
}

Status run_finish(Run *run, Error *error) {
    /* A part leaves the merging to `pcctp reduce`, but not the news of a bug. */
    if (run->folder.part.count > 0)
        return failures_check_bugs(&run->failures, error);
    if (!run->lock.held)
        TRY(lock_take(&run->folder, 1, &run->lock, error));
    const Job *job = run->job;
    return report_merged(&run->folder, &run->failures,
                         job->without_report ? NULL : &job->settings->report, run->force, error);
}

void run_free(Run *run) {
    lock_release(&run->lock);
    survey_free(&run->survey);
    folder_free(&run->folder);
}
