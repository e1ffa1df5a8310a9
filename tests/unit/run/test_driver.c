/* Whole runs, with real processes, of a job in which one lake misbehaves. */
#include "support/testing.h"

#include <string.h>
#include <unistd.h>

#include "base/process.h"
#include "pipeline/run/dispatch/schedule.h"
#include "pipeline/run/driver.h"

enum { LAKES = 12, BAD_LAKE = 5 };

typedef enum { BEHAVES, CRASHES, HANGS, KILLS_THE_RUN, FAILS_FOR_NOW, EATS_MEMORY } Behaviour;

typedef struct {
    Job job;
    Behaviour behaviour;
    pid_t rank;
} FakeJob;

static Status survey_fake(Job *job, Stop stop, Survey *survey, Error *error) {
    (void)job, (void)stop;
    survey->header.features_read = LAKES;
    for (int i = 0; i < LAKES; i++)
        TRY(survey_add_task(survey, "lake", i, NULL, error));
    return PCCTP_OK;
}

static Status work_fake(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                        Error *error) {
    const FakeJob *fake = (FakeJob *)job;
    record->row.name = fake->behaviour == BEHAVES ? "done by a good run" : "";
    if (task->number != BAD_LAKE || fake->behaviour == BEHAVES)
        return PCCTP_OK;
    if (fake->behaviour == FAILS_FOR_NOW)
        return record_failure(record, "server", FAIL(error, PCCTP_IO_FAILED, "404"), error);
    if (fake->behaviour == EATS_MEMORY)
        return FAIL_NO_MEMORY(error);
    if (fake->behaviour == CRASHES)
        raise(SIGKILL);
    if (fake->behaviour == KILLS_THE_RUN)
        kill(fake->rank, SIGKILL);
    runner_start_clock(runner);
    ualarm(fake->behaviour == HANGS ? 1000 : 0, 0); /* brings the clock's alarm forward */
    for (;;)
        pause();
}

/* In a process of its own, and gives its wait status. */
static int run_fake(const char *out, Behaviour behaviour, bool retry) {
    pid_t child = process_fork();
    require(child >= 0);
    if (child > 0)
        return process_wait(child);
    const Command command = {.flags = {DRIVER_FLAGS}};
    Invocation call = {.command = &command, .flag_values = {{.count = retry}}};
    Error error = {""};
    FakeJob fake = {
        {&call.settings, .survey = survey_fake, .work = work_fake, .without_report = true},
        behaviour,
        getpid()};
    Status status = settings_init(&call.settings, &error);
    _exit(status == PCCTP_OK ? (int)drive_job(&fake.job, &call, out, &error) : (int)status);
}

/* All the other lakes must have been kept. */
static void check_bad_lake(const char *out, const char *reason, const char *phrase) {
    Error error;
    Results *results;
    assert_ok(results_open(out, &results, &error));
    for (int i = 0; i < LAKES; i++)
        assert_int_equal(results->tables.lakes.items[i].fate,
                         i == BAD_LAKE ? FATE_FAILED : FATE_KEPT);
    const LakeRow *bad = &results->tables.lakes.items[BAD_LAKE];
    assert_string_equal(bad->reason, reason);
    assert_non_null(strstr(bad->message, phrase));
    assert_true(bad->retryable);
    results_close(results);
}

static void a_crash_costs_one_lake(void **state) {
    (void)state;
    const char *out = scratch_path("crash");
    assert_int_equal(run_fake(out, CRASHES, false), 0);
    check_bad_lake(out, "crashed", "signal 9");
}

static void a_hang_costs_one_lake(void **state) {
    (void)state;
    const char *out = scratch_path("hang");
    assert_int_equal(run_fake(out, HANGS, false), 0);
    check_bad_lake(out, "out of time", "run.time_limit_s");
}

static void a_lack_of_memory_costs_one_lake(void **state) {
    (void)state;
    const char *out = scratch_path("memory");
    assert_int_equal(run_fake(out, EATS_MEMORY, false), 0);
    check_bad_lake(out, "out of memory", "out of memory");
}

static void a_lake_that_kills_the_whole_run_is_recorded_on_resume(void **state) {
    (void)state;
    const char *out = scratch_path("killer");
    for (int i = 0; i < KILLS_TO_BLAME; i++)
        assert_true(WIFSIGNALED(run_fake(out, KILLS_THE_RUN, false)));
    assert_int_equal(run_fake(out, KILLS_THE_RUN, false), 0);
    check_bad_lake(out, "crashed", "the whole run was killed");
}

static void a_retry_does_only_the_failed_lake(void **state) {
    (void)state;
    Error error;
    const char *out = scratch_path("retry");
    assert_int_equal(run_fake(out, FAILS_FOR_NOW, false), 0);
    assert_int_equal(run_fake(out, BEHAVES, false), 0);
    check_bad_lake(out, "server", "404");
    assert_int_equal(run_fake(out, FAILS_FOR_NOW, true), 0);
    check_bad_lake(out, "server", "404");

    assert_int_equal(run_fake(out, BEHAVES, true), 0);
    Results *results;
    assert_ok(results_open(out, &results, &error));
    for (int i = 0; i < LAKES; i++) {
        assert_int_equal(results->tables.lakes.items[i].fate, FATE_KEPT);
        assert_int_equal(*results->tables.lakes.items[i].name != '\0', i == BAD_LAKE);
    }
    results_close(results);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_costs_one_lake),
        cmocka_unit_test(a_hang_costs_one_lake),
        cmocka_unit_test(a_lack_of_memory_costs_one_lake),
        cmocka_unit_test(a_lake_that_kills_the_whole_run_is_recorded_on_resume),
        cmocka_unit_test(a_retry_does_only_the_failed_lake),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
