#include "pipeline/run/driver.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/signals.h"
#include "pipeline/report/report_files.h"
#include "pipeline/run/dispatch/ranks.h"
#include "pipeline/run/reducer.h"
#include "pipeline/run/resume/foreign_files.h"
#include "pipeline/run/resume/manifest.h"

typedef struct {
    Job *job;
    bool retry, force;
    Folder folder;
    Survey survey;
    Supervisor supervisor;
    Transport transport;
    Lock lock;
} Driver;

/* All that may start a process comes before MPI does. */
static Status prepare(Driver *driver, const Invocation *call, const char *out, Error *error) {
    Part part;
    TRY(part_parse(flag_value(call, "part"), &part, error));
    TRY(folder_init(&driver->folder, out, part, error));
    driver->job->folder = &driver->folder;
    if (driver->job->prepare)
        TRY(driver->job->prepare(driver->job, &driver->survey, error));
    TRY(manifest_add_planners(driver->job->settings, &driver->survey, error));
    return supervisor_start(driver->job, &driver->folder, &driver->supervisor, error);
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

static Status check_report(const Driver *driver, Error *error) {
    const Folder *folder = &driver->folder;
    const Job *job = driver->job;
    if (file_exists(folder->path) && !file_is_folder(folder->path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not a folder", folder->path);
    if (job->without_report)
        return PCCTP_OK;
    return report_files_check(folder->path, &job->settings->report, driver->force, error);
}

/* Changes nothing. */
static Status check_folder(Driver *driver, bool *is_new, Error *error) {
    Results *manifest;
    TRY(manifest_open(&driver->folder, &manifest, error));
    *is_new = !manifest;
    if (!manifest)
        return driver->force ? PCCTP_OK : refuse_old_report(&driver->folder, error);
    Status status =
        manifest_check(&driver->folder, &manifest->header, driver->retry, &driver->survey, error);
    results_close(manifest);
    return status;
}

/* Under the lock: takes up the folder's run, and leaves a manifest that the workers can read. */
static Status join_run(Driver *driver, Error *error) {
    const Folder *folder = &driver->folder;
    Survey *survey = &driver->survey;
    Results *manifest;
    TRY(manifest_open(folder, &manifest, error));
    if (!manifest)
        return manifest_write(folder, &survey->header, error);
    Status status = manifest_check(folder, &manifest->header, driver->retry, survey, error);
    if (status == PCCTP_OK)
        status = manifest_inherit(&manifest->header, survey, error);
    bool is_current = !driver->retry && strcmp(manifest->path, folder->manifest) == 0 &&
                      manifest->header.provenance.count == survey->header.provenance.count;
    if (status == PCCTP_OK && !is_current)
        status = manifest_write(folder, &survey->header, error);
    results_close(manifest);
    return status;
}

static Status follow_schedule(Driver *driver, Schedule *schedule, Error *error) {
    if (schedule->done > 0)
        fprintf(stderr, "resuming: %d of %d lakes are done\n", schedule->done, schedule->total);
    if (schedule->done == schedule->total)
        return PCCTP_OK;
    if (driver->job->share)
        driver->job->share(driver->job);
    Status status =
        ranks_coordinate(&driver->transport, &driver->supervisor, schedule, &driver->lock, error);
    folder_sweep(&driver->folder);
    if (status == PCCTP_OK)
        return PCCTP_OK;
    Error cause = status == PCCTP_STOPPED ? (Error){"stopped"} : *error;
    return FAIL(error, status, "%s; %d of %d lakes are saved, and the same command resumes",
                cause.message, schedule->done, schedule->total);
}

static Status do_missing_lakes(Driver *driver, Error *error) {
    Attempts attempts = attempts_open(&driver->folder);
    Schedule schedule = {0};
    Inventory inventory;
    Status status = inventory_take(&driver->folder, &driver->survey.header, &inventory, error);
    inventory_discard_damaged(&inventory);
    if (status == PCCTP_OK)
        status = schedule_init(&schedule, &driver->survey, &inventory, driver->folder.part,
                               driver->retry, attempts, error);
    inventory_free(&inventory);
    if (status == PCCTP_OK)
        status = follow_schedule(driver, &schedule, error);
    schedule_free(&schedule);
    attempts_close(attempts);
    return status;
}

/* Bad input and a different run are both refused before the folder is touched. */
static Status begin(Driver *driver, Error *error) {
    TRY(check_report(driver, error));
    TRY(driver->job->survey(driver->job, signals_stop(), &driver->survey, error));
    const char *mpi_version = transport_library_version(&driver->survey.strings);
    TRY(manifest_complete(driver->job->settings, mpi_version, &driver->survey, error));
    TRY(foreign_files_check(&driver->folder, driver->force, error));
    if (driver->job->disposable)
        TRY(foreign_files_drop_log(&driver->folder, driver->force, error));
    bool is_new;
    TRY(check_folder(driver, &is_new, error));
    TRY(lock_take(&driver->folder, driver->transport.size, &driver->lock, error));
    folder_sweep(&driver->folder);
    if (is_new && !file_exists(driver->folder.results))
        TRY(manifest_propose(&driver->folder, &driver->survey.header, error));
    return join_run(driver, error);
}

static Status lead(Driver *driver, Error *error) {
    Status status = begin(driver, error);
    if (status == PCCTP_STOPPED)
        return FAIL(error, status, "stopped before any work; the same command resumes");
    return status == PCCTP_OK ? do_missing_lakes(driver, error) : status;
}

/* A rank that is not ready joins all the same, and leaves it to rank 0 to say why. */
static Status take_part(Driver *driver, Status readiness, Error *error) {
    Status joined = transport_join(&driver->transport, error);
    Status status = joined != PCCTP_OK ? joined : readiness;
    if (driver->transport.rank > 0) {
        ranks_relay(&driver->transport, &driver->supervisor, status == PCCTP_OK ? NULL : error);
        status = PCCTP_OK;
    } else {
        status = status == PCCTP_OK ? lead(driver, error) : status;
        ranks_dismiss(&driver->transport);
    }
    supervisor_end(&driver->supervisor);
    transport_leave(&driver->transport);
    return status;
}

/* A part leaves the merging to `pcctp reduce`, but not the news of a bug. */
static Status finish_part(const Driver *driver, Error *error) {
    Inventory inventory;
    Status status = inventory_take(&driver->folder, &driver->survey.header, &inventory, error);
    if (status == PCCTP_OK)
        status = inventory_check_bugs(&inventory, error);
    inventory_free(&inventory);
    return status;
}

static Status finish(Driver *driver, Error *error) {
    if (driver->folder.part.count > 0)
        return finish_part(driver, error);
    const Job *job = driver->job;
    return reduce_folder(&driver->folder, &driver->survey.header,
                         job->without_report ? NULL : &job->settings->report, driver->force,
                         PCCTP_STOPPED, error);
}

Status drive_refusal(Status refusal, Error *error) {
    assert(refusal != PCCTP_OK);
    return take_part(&(Driver){.supervisor = {.socket = -1}}, refusal, error);
}

Status drive_job(Job *job, const Invocation *call, const char *out, Error *error) {
    Driver driver = {.job = job,
                     .retry = flag_given(call, "retry"),
                     .force = flag_given(call, "force"),
                     .supervisor = {.socket = -1}};
    signals_catch();
    Status status = take_part(&driver, prepare(&driver, call, out, error), error);
    if (job->close)
        job->close(job);

    if (status == PCCTP_OK && driver.transport.rank == 0)
        status = finish(&driver, error);
    lock_release(&driver.lock);
    survey_free(&driver.survey);
    folder_free(&driver.folder);
    return status;
}
