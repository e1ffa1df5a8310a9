#include "pipeline/run/dispatch/worker.h"

#include <sys/resource.h>

#include "base/process.h"
#include "base/signals.h"
#include "imagery/request.h"
#include "pipeline/run/dispatch/messages.h"
#include "pipeline/run/resume/inventory.h"
#include "pipeline/run/resume/shard.h"

#if defined(__has_feature)
#define ADDRESS_SANITIZER __has_feature(address_sanitizer)
#elif defined(__SANITIZE_ADDRESS__)
#define ADDRESS_SANITIZER 1
#else
#define ADDRESS_SANITIZER 0
#endif

enum { LAKES_FOR_EARLY_COMMIT = 8 };
static const double first_commit_s = 2;

typedef struct {
    Job *job;
    const Folder *folder;
    Results *manifest;
    InstanceRunner runner;
    double began_at;
    ResultsWriter *shard; /* NULL with no lakes in hand */
    double shard_began_at;
    int lakes_in_hand, last_lake;
} Worker;

/* Gives the limit that held before. */
static struct rlimit limit_memory(const Settings *settings) {
    rlim_t budget_mib = (rlim_t)runner_memory_budget_mib(settings);
    struct rlimit before = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_DATA, &before);
    /* AddressSanitizer has mapped terabytes before the program starts. */
    if (!ADDRESS_SANITIZER && before.rlim_cur > budget_mib << 20)
        setrlimit(RLIMIT_DATA, &(struct rlimit){budget_mib << 20, before.rlim_max});
    return before;
}

static void drop_shard(Worker *worker) {
    results_writer_close(worker->shard);
    worker->shard = NULL;
    worker->lakes_in_hand = 0;
}

static Status commit(Worker *worker, Error *error) {
    if (worker->shard)
        TRY(shard_commit(worker->folder, worker->shard, worker->last_lake, error));
    drop_shard(worker);
    return PCCTP_OK;
}

/* Shards double in length up to run.commit_s: a kill loses at most about half of a short run, and a
 * long one still leaves few files. */
static bool commit_is_due(const Worker *worker) {
    double age_s = clock_seconds() - worker->shard_began_at;
    return age_s >= worker->job->settings->run.commit_s ||
           (worker->lakes_in_hand >= LAKES_FOR_EARLY_COMMIT &&
            age_s >= fmax(first_commit_s, worker->shard_began_at - worker->began_at));
}

static Status record_killer(const Order *order, LakeRecord *record, Error *error) {
    const char *reason = "crashed";
    if (order->approach == APPROACH_KILLS_RUN) {
        error_set(error, "the whole run was killed each time that this lake was tried");
    } else if (WIFSIGNALED(order->last_ending) && WTERMSIG(order->last_ending) == SIGALRM) {
        reason = "out of time";
        error_set(error, "each worker that tried it hung: past run.time_limit_s, or past "
                         "imagery.timeout_s in reading a file");
    } else {
        error_set(error, "each worker that tried it died; the last %s",
                  process_ending(order->last_ending).text);
    }
    return record_failure(record, reason, PCCTP_IO_FAILED, error);
}

static LakeRecord blank_record(const Task *task) {
    return (LakeRecord){.row = {.number = task->number, .id = task->id}};
}

/* Said at once, since the run may have hours to go. A mended pcctp can retry the lake. */
static Status record_bug(LakeRecord *record, Error *error) {
    Error said = *error;
    error_prefix(&said, "lake %s", record->row.id);
    error_print(PCCTP_BUG, &said);
    return record_failure(record, REASON_BUG, PCCTP_IO_FAILED, error);
}

/* The budget is lifted afterwards, so that a lake which used it up can still be stored. */
static Status work_within_budget(Worker *worker, const Task *task, LakeRecord *record,
                                 Error *error) {
    struct rlimit before = limit_memory(worker->job->settings);
    Status status = worker->job->work(worker->job, task, &worker->runner, record, error);
    runner_stop_clock(&worker->runner);
    setrlimit(RLIMIT_DATA, &before);
    if (status != PCCTP_NO_MEMORY && status != PCCTP_BUG)
        return status;
    lake_record_free(record);
    *record = blank_record(task);
    return status == PCCTP_BUG ? record_bug(record, error)
                               : record_failure(record, "out of memory", status, error);
}

static Status make_record(Worker *worker, const Order *order, LakeRecord *record, Error *error) {
    if (signals_stop_asked())
        return PCCTP_STOPPED;
    if (order->approach == APPROACH_KILLS_WORKER || order->approach == APPROACH_KILLS_RUN)
        return record_killer(order, record, error);
    double began_at = clock_seconds();
    worker->runner.wary = order->approach == APPROACH_WARY;
    Status status = work_within_budget(worker, &order->task, record, error);
    record->row.seconds += clock_seconds() - began_at;
    /* The signal may have reached a planner's process or a download, and passed for its failure. */
    return signals_stop_asked() ? PCCTP_STOPPED : status;
}

static Status do_lake(Worker *worker, const Order *order, Error *warning, Error *error) {
    if (!worker->manifest) {
        TRY(results_open_partial(worker->folder->manifest, &worker->manifest, error));
        worker->runner.columns = worker->manifest->header.planners;
    }
    if (!worker->shard)
        worker->shard_began_at = clock_seconds();
    LakeRecord record = blank_record(&order->task);
    Status status = make_record(worker, order, &record, error);
    if (status == PCCTP_OK && !worker->shard)
        status = results_writer_open(worker->folder->owned, &worker->manifest->header,
                                     &worker->shard, error);
    if (status == PCCTP_OK)
        status = results_writer_add(worker->shard, &record, error);
    if (record.row.fate != FATE_FAILED && record.row.message)
        error_set(warning, "%s", record.row.message);
    bool met_bug = lake_met_bug(&record.row);
    lake_record_free(&record);
    TRY(status);
    worker->lakes_in_hand++;
    worker->last_lake = order->task.number;
    /* A lake that has killed before is not put at risk of having to be done again, nor a bug of
     * being forgotten. */
    bool is_due = order->approach != APPROACH_USUAL || met_bug || commit_is_due(worker);
    return is_due ? commit(worker, error) : PCCTP_OK;
}

static void obey(Worker *worker, const Order *order, Notice *notice) {
    Error *error = &notice->error;
    Error warning = {""};
    uint64_t fetched_before = bytes_fetched();
    Status status =
        order->kind == ORDER_WORK ? do_lake(worker, order, &warning, error) : commit(worker, error);
    notice->fetched_bytes = bytes_fetched() - fetched_before;
    if (status == PCCTP_OK)
        *error = warning;
    if (status == PCCTP_STOPPED) {
        /* At once and unasked: after TERM, mpirun leaves about a second. */
        notice->kind = NOTICE_ABANDONED;
        status = commit(worker, error);
    }
    if (status == PCCTP_BUG)
        error_print(status, error);
    if (status != PCCTP_OK) {
        notice->kind = NOTICE_FAILED;
        drop_shard(worker);
    }
    notice->committed = !worker->shard;
}

static bool take_order(int socket, Order *order) {
    return message_peek(socket, order, sizeof *order) && order->kind != ORDER_START &&
           message_receive(socket, order, sizeof *order);
}

void worker_serve(Job *job, int socket) {
    Worker worker = {job, job->folder, .runner = {.settings = job->settings},
                     .began_at = clock_seconds()};
    for (Order order; take_order(socket, &order);) {
        Notice notice = {.kind = NOTICE_DONE};
        obey(&worker, &order, &notice);
        message_send(socket, &notice, sizeof notice);
    }
    drop_shard(&worker);
    runner_close(&worker.runner);
    if (job->close)
        job->close(job);
    results_close(worker.manifest);
}
