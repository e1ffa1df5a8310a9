#include "pipeline/run/driver.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/signals.h"
#include "pipeline/run/dispatch/ranks.h"
#include "pipeline/run/reducer.h"
#include "pipeline/run/resume/manifest.h"

typedef struct {
    Job *job;
    bool retry;
    Folder folder;
    Survey survey;
    Worker worker;
    Team team;
    Lock lock;
} Driver;

/* All that may start a process comes before MPI does. */
static Status prepare(Driver *driver, const Invocation *call, const char *out, Error *error) {
    Part part;
    TRY(part_parse(flag_value(call, "part"), &part, error));
    TRY(folder_init(&driver->folder, out, part, error));
    if (driver->job->prepare)
        TRY(driver->job->prepare(driver->job, &driver->survey, error));
    TRY(plan_add_planners(driver->job->settings, &driver->survey, error));
    return worker_prepare(driver->job, &driver->folder, &driver->worker, error);
}

static Status refuse_strangers(const Folder *folder, Error *error) {
    static const char *const outputs[] = {"regret.csv", "report.html"};
    if (file_exists(folder->path) && !file_is_folder(folder->path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is not a folder", folder->path);
    Text path = {0};
    Status status = PCCTP_OK;
    for (int i = 0; i < COUNT_OF(outputs) && status == PCCTP_OK; i++) {
        text_clear(&path);
        text_format(&path, "%s/%s", folder->path, outputs[i]);
        if (file_exists(text_string(&path)))
            status = FAIL(error, PCCTP_BAD_INPUT,
                          "%s exists without a run to resume; move it or choose another --out",
                          path.data);
    }
    text_free(&path);
    return status;
}

/* Changes nothing. */
static Status check_folder(Driver *driver, bool *is_new, Error *error) {
    Results *plan;
    TRY(plan_open(&driver->folder, &plan, error));
    *is_new = !plan;
    Status status =
        plan ? plan_check(&driver->folder, &plan->header, driver->retry, &driver->survey, error)
             : refuse_strangers(&driver->folder, error);
    results_close(plan);
    return status;
}

/* Under the lock: takes up the folder's run, and leaves a plan that the workers can read. */
static Status join_plan(Driver *driver, Error *error) {
    const Folder *folder = &driver->folder;
    Survey *survey = &driver->survey;
    Results *plan;
    TRY(plan_open(folder, &plan, error));
    if (!plan)
        return plan_write(folder, &survey->header, error);
    Status status = plan_check(folder, &plan->header, driver->retry, survey, error);
    if (status == PCCTP_OK)
        status = plan_inherit(&plan->header, survey, error);
    bool is_current = !driver->retry && strcmp(plan->path, folder->plan) == 0 &&
                      plan->header.provenance.count == survey->header.provenance.count;
    if (status == PCCTP_OK && !is_current)
        status = plan_write(folder, &survey->header, error);
    results_close(plan);
    return status;
}

static Status follow_schedule(Driver *driver, Schedule *schedule, Error *error) {
    if (schedule->done > 0)
        fprintf(stderr, "resuming: %d of %d lakes are done\n", schedule->done, schedule->total);
    if (schedule->done == schedule->total)
        return PCCTP_OK;
    Status status =
        ranks_coordinate(&driver->team, &driver->worker, schedule, &driver->lock, error);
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
    TRY(driver->job->survey(driver->job, signals_stop(), &driver->survey, error));
    TRY(plan_complete(driver->job->settings, &driver->survey, error));
    if (driver->job->disposable)
        unlink(driver->folder.results);
    bool is_new;
    TRY(check_folder(driver, &is_new, error));
    TRY(lock_take(&driver->folder, driver->team.size, &driver->lock, error));
    folder_sweep(&driver->folder);
    if (is_new && !file_exists(driver->folder.results))
        TRY(plan_propose(&driver->folder, &driver->survey.header, error));
    return join_plan(driver, error);
}

static Status lead(Driver *driver, Error *error) {
    Status status = begin(driver, error);
    if (status == PCCTP_STOPPED)
        return FAIL(error, status, "stopped before any work; the same command resumes");
    return status == PCCTP_OK ? do_missing_lakes(driver, error) : status;
}

/* A rank that is not ready joins all the same, and leaves it to rank 0 to say why. */
static Status take_part(Driver *driver, Status readiness, Error *error) {
    Status joined = team_join(&driver->team, error);
    Status status = joined != PCCTP_OK ? joined : readiness;
    if (driver->team.rank > 0) {
        ranks_relay(&driver->team, &driver->worker, status == PCCTP_OK ? NULL : error);
        status = PCCTP_OK;
    } else {
        status = status == PCCTP_OK ? lead(driver, error) : status;
        ranks_dismiss(&driver->team);
    }
    worker_end(&driver->worker);
    team_leave(&driver->team);
    return status;
}

Status drive_refusal(Status refusal, Error *error) {
    assert(refusal != PCCTP_OK);
    return take_part(&(Driver){.worker = {.socket = -1}}, refusal, error);
}

Status drive_job(Job *job, const Invocation *call, const char *out, Error *error) {
    Driver driver = {.job = job, .retry = flag_given(call, "retry"), .worker = {.socket = -1}};
    signals_catch();
    Status status = take_part(&driver, prepare(&driver, call, out, error), error);
    if (job->close)
        job->close(job);

    if (status == PCCTP_OK && driver.team.rank == 0 && driver.folder.part.count == 0)
        status = reduce_folder(&driver.folder, &driver.survey.header,
                               job->without_report ? NULL : &job->settings->report, PCCTP_STOPPED,
                               &driver.lock, error);
    lock_release(&driver.lock);
    survey_free(&driver.survey);
    folder_free(&driver.folder);
    return status;
}
