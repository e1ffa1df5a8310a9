#include "pipeline/run/driver.h"

#include <assert.h>
#include <stdio.h>

#include "base/signals.h"
#include "pipeline/run/run.h"

typedef struct {
    const Batch *batch;
    Run *runs;
    int count;
    Part part;
    Supervisor supervisor;
    Transport transport;
} Driver;

static Status name_variant(const Run *run, Status status, Error *error) {
    if (status != PCCTP_OK && run->job->variant)
        error_prefix(error, "variant %s", run->job->variant);
    return status;
}

static void announce(const Driver *driver, const Run *run, FILE *stream, const char *news) {
    if (!run->job->variant)
        return;
    fprintf(stream, "variant %d of %d, %s%s\n", run->job_number + 1, driver->count,
            run->job->variant, news);
    fflush(stream);
}

/* All that may start a process comes before MPI does. */
static Status prepare(Driver *driver, const Invocation *call, Error *error) {
    JobList jobs = driver->batch->jobs;
    TRY(part_parse(flag_value(call, "part"), &driver->part, error));
    driver->runs = NEW(Run, jobs.count);
    if (!driver->runs)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < jobs.count; i++) {
        Run *run = &driver->runs[driver->count++];
        *run = (Run){jobs.items[i], i, .retry = flag_given(call, "retry"),
                     .force = flag_given(call, "force")};
        TRY(name_variant(run, run_prepare(run, driver->part, error), error));
    }
    return supervisor_start(jobs, &driver->supervisor, error);
}

static Status check_all(Driver *driver, Error *error) {
    for (Run *run = driver->runs; run < driver->runs + driver->count; run++) {
        Status status = signals_stop_asked() ? PCCTP_STOPPED : run_check(run, error);
        if (status == PCCTP_STOPPED)
            return FAIL(error, status, "stopped before any work; the same command resumes");
        TRY(name_variant(run, status, error));
    }
    return PCCTP_OK;
}

static Status lead(Driver *driver, Error *error) {
    const Batch *batch = driver->batch;
    /* A lone job is checked as it begins. */
    if (driver->count > 1 || batch->begin)
        TRY(check_all(driver, error));
    if (batch->begin)
        TRY(batch->begin(batch->context, error));
    for (Run *run = driver->runs; run < driver->runs + driver->count; run++) {
        announce(driver, run, stderr, run->is_finished ? ", is finished" : "");
        if (run->is_finished)
            continue;
        Status status = run_do_lakes(run, &driver->transport, &driver->supervisor, error);
        TRY(name_variant(run, status, error));
        if (driver->count > 1)
            run_set_aside(run);
    }
    return PCCTP_OK;
}

/* Under a site's WaitTime, srun kills a step soon after its first rank exits. So the others stay
 * until rank 0 has written the last report. MPI is over by then, so they go by that run's lock. */
static int choose_run_to_await(Driver *driver) {
    if (driver->transport.launcher.kind != LAUNCHER_SRUN || driver->transport.size == 1)
        return -1;
    for (int i = driver->count - 1; i >= 0; i--) {
        Run *run = &driver->runs[i];
        if (!run->is_finished)
            return run->lock.held || lock_take(&run->folder, 1, &run->lock, NULL) == PCCTP_OK ? i
                                                                                              : -1;
    }
    return -1;
}

/* A rank that is not ready joins all the same, and leaves it to rank 0 to say why. */
static Status take_part(Driver *driver, Status readiness, Error *error) {
    Status joined = transport_join(&driver->transport, error);
    Status status = joined != PCCTP_OK ? joined : readiness;
    int awaited = -1;
    if (driver->transport.rank > 0) {
        awaited =
            ranks_relay(&driver->transport, &driver->supervisor, status == PCCTP_OK ? NULL : error);
        status = PCCTP_OK;
    } else {
        status = status == PCCTP_OK ? lead(driver, error) : status;
        ranks_dismiss(&driver->transport, status == PCCTP_OK ? choose_run_to_await(driver) : -1);
    }
    supervisor_end(&driver->supervisor);
    transport_leave(&driver->transport);
    if (awaited >= 0 && awaited < driver->count && readiness == PCCTP_OK)
        lock_await_release(&driver->runs[awaited].folder);
    return status;
}

/* A lake that met a bug costs the other runs nothing, and is told of last. */
static Status finish_all(Driver *driver, Error *error) {
    const Batch *batch = driver->batch;
    Error bug = {""};
    for (Run *run = driver->runs; run < driver->runs + driver->count; run++) {
        if (run->is_finished)
            continue;
        signals_catch(); /* the last report has released them */
        if (driver->part.count == 0)
            announce(driver, run, stdout, ":");
        Status status = name_variant(run, run_finish(run, error), error);
        run_set_aside(run);
        if (status != PCCTP_BUG)
            TRY(status);
        else if (!*bug.message)
            bug = *error;
    }
    if (batch->end && driver->part.count == 0)
        TRY(batch->end(batch->context, error));
    *error = bug;
    return *bug.message ? PCCTP_BUG : PCCTP_OK;
}

Status drive_refusal(Status refusal, Error *error) {
    assert(refusal != PCCTP_OK);
    return take_part(&(Driver){.supervisor = {.socket = -1}}, refusal, error);
}

Status drive_batch(const Batch *batch, const Invocation *call, Error *error) {
    Driver driver = {batch, .supervisor = {.socket = -1}};
    signals_catch();
    Status status = take_part(&driver, prepare(&driver, call, error), error);
    for (int i = 0; i < driver.count; i++)
        if (driver.runs[i].job->discard)
            driver.runs[i].job->discard(driver.runs[i].job);

    if (status == PCCTP_OK && driver.transport.rank == 0)
        status = finish_all(&driver, error);
    for (int i = 0; i < driver.count; i++)
        run_free(&driver.runs[i]);
    free(driver.runs);
    return status;
}

Status drive_job(Job *job, const Invocation *call, const char *out, Error *error) {
    job->out = out;
    return drive_batch(&(Batch){.jobs = {&job, 1}}, call, error);
}
