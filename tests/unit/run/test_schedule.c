/* The schedule against simulated workers, which answer, die and stop in seeded orders. */
#include "support/testing.h"

#include "base/file.h"
#include "base/random.h"
#include "pipeline/run/dispatch/schedule.h"

enum { LAKES = 40, MOST_RANKS = 64 };

typedef struct {
    bool alive, has_order;
    Order order;
    bool in_hand[LAKES];
} FakeWorker;

typedef struct {
    Survey survey;
    LakeLocation known[LAKES];
    Attempts attempts;
    Schedule schedule;
    FakeWorker workers[MOST_RANKS];
    int commits[LAKES];
    Approach approaches[LAKES];
    int handed_out[4 * LAKES], handed_count;
    int killer; /* a lake that kills whoever tries it, or -1 */
    Random random;
} Bench;

static void take_order(void *context, int rank, const Order *order) {
    Bench *bench = context;
    FakeWorker *worker = &bench->workers[rank];
    if (order->kind == ORDER_START) {
        assert_false(worker->alive);
        *worker = (FakeWorker){.alive = true};
    } else if (order->kind != ORDER_STOP) {
        assert_true(worker->alive && !worker->has_order);
        worker->has_order = true;
        worker->order = *order;
    }
    if (order->kind == ORDER_WORK && bench->handed_count < COUNT_OF(bench->handed_out)) {
        bench->handed_out[bench->handed_count++] = order->task.number;
        bench->approaches[order->task.number] = order->approach;
    }
}

static Bench *open_bench(uint64_t seed) {
    Error error;
    Bench *bench = NEW(Bench, 1);
    require(bench);
    *bench = (Bench){.attempts = {-1}, .killer = -1, .random = {seed}};
    for (int i = 0; i < LAKES; i++)
        assert_ok(survey_add_task(&bench->survey, "lake", i * 7 % LAKES, NULL, &error));
    return bench;
}

static void start(Bench *bench, int ranks, Part part, bool retry) {
    Error error;
    Inventory inventory = {.total = LAKES, .lakes = bench->known};
    assert_ok(schedule_init(&bench->schedule, &bench->survey, &inventory, part, retry,
                            bench->attempts, &error));
    assert_ok(schedule_start(&bench->schedule, ranks, (OrderSender){take_order, bench}, &error));
}

static void close_bench(Bench *bench) {
    schedule_free(&bench->schedule);
    survey_free(&bench->survey);
    attempts_close(bench->attempts);
    free(bench);
}

static void step(Bench *bench, int rank, double p_death) {
    FakeWorker *worker = &bench->workers[rank];
    const Order *order = &worker->order;
    bool works = worker->has_order && order->kind == ORDER_WORK;
    bool is_doomed =
        works && order->task.number == bench->killer && order->approach <= APPROACH_WARY;
    if (worker->alive && (is_doomed || random_unit(&bench->random) < p_death)) {
        *worker = (FakeWorker){0};
        schedule_hear(&bench->schedule, rank, &(Notice){.kind = NOTICE_DIED});
        return;
    }
    if (!worker->has_order)
        return;
    worker->has_order = false;
    bool abandons = works && bench->schedule.status != PCCTP_OK;
    if (works && !abandons)
        worker->in_hand[order->task.number] = true;
    Notice notice = {.kind = abandons ? NOTICE_ABANDONED : NOTICE_DONE};
    notice.committed = !works || abandons || random_below(&bench->random, 4) == 0;
    for (int i = 0; notice.committed && i < LAKES; i++) {
        bench->commits[i] += worker->in_hand[i];
        worker->in_hand[i] = false;
    }
    schedule_hear(&bench->schedule, rank, &notice);
}

static void play(Bench *bench, int most_steps, double p_death) {
    for (int i = 0; i < most_steps && !schedule_is_over(&bench->schedule); i++)
        step(bench, random_below(&bench->random, bench->schedule.rank_count), p_death);
}

static void finish(Bench *bench, double p_death) {
    play(bench, 1000000, p_death);
    assert_true(schedule_is_over(&bench->schedule));
}

static void each_lake_is_committed_once_whoever_dies(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Bench *bench = open_bench(seed);
        int ranks = 1 + (int)seed % MOST_RANKS;
        start(bench, ranks, (Part){0}, false);
        finish(bench, 0.05 / ranks);
        assert_int_equal(bench->schedule.status, PCCTP_OK);
        for (int i = 0; i < LAKES; i++)
            assert_int_equal(bench->commits[i], 1);
        close_bench(bench);
    }
}

static void the_largest_go_first(void **state) {
    (void)state;
    Bench *bench = open_bench(1);
    start(bench, 3, (Part){0}, false);
    finish(bench, 0);
    for (int i = 0; i < LAKES; i++)
        assert_true(bench->survey.tasks.items[bench->handed_out[i]].weight == LAKES - 1 - i);
    close_bench(bench);
}

static void neighbours_follow_each_other_in_a_stretch_for_each_rank(void **state) {
    (void)state;
    Bench *bench = open_bench(1);
    for (int i = 0; i < LAKES; i++)
        bench->survey.tasks.items[i].position = 1 + (uint64_t)i;
    start(bench, 2, (Part){2, 2}, false);
    finish(bench, 0);
    assert_int_equal(bench->handed_count, LAKES / 2);
    for (int i = 0; i < LAKES / 2; i++)
        assert_int_equal(bench->handed_out[i], LAKES / 2 + i % 2 * (LAKES / 4) + i / 2);
    close_bench(bench);
}

static void a_stop_keeps_what_is_in_hand(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        Bench *bench = open_bench(seed);
        start(bench, 4, (Part){0}, false);
        play(bench, (int)seed % 30, 0);
        int done = bench->schedule.done, committed = 0;
        schedule_stop(&bench->schedule);
        finish(bench, 0);
        for (int i = 0; i < LAKES; i++)
            committed += bench->commits[i];
        assert_int_equal(committed, done);
        assert_int_equal(bench->schedule.status, PCCTP_STOPPED);
        close_bench(bench);
    }
}

static void only_the_killer_is_blamed(void **state) {
    (void)state;
    Bench *bench = open_bench(5);
    bench->killer = 3;
    start(bench, 2, (Part){0}, false);
    finish(bench, 0);
    for (int i = 0; i < LAKES; i++) {
        assert_int_equal(bench->approaches[i], i == 3 ? APPROACH_KILLS_WORKER : APPROACH_USUAL);
        assert_int_equal(bench->commits[i], 1);
    }
    close_bench(bench);
}

static void suspects_go_last_and_alone(void **state) {
    (void)state;
    Error error;
    Folder folder;
    assert_ok(folder_init(&folder, scratch_path("suspects"), (Part){0}, &error));
    assert_ok(file_make_folder(folder.work, &error));
    Bench *bench = open_bench(7);
    bench->attempts = attempts_open(&folder);
    attempts_set(bench->attempts, 17, KILLS_TO_RUN_ALONE);
    attempts_set(bench->attempts, 34, KILLS_TO_BLAME);
    start(bench, 5, (Part){0}, false);
    while (!schedule_is_over(&bench->schedule)) {
        play(bench, 1, 0);
        if (bench->handed_count > LAKES - 2)
            assert_true(bench->schedule.busy_count <= 1);
    }
    assert_true(bench->handed_out[LAKES - 2] == 17 && bench->approaches[17] == APPROACH_WARY);
    assert_true(bench->handed_out[LAKES - 1] == 34 && bench->approaches[34] == APPROACH_KILLS_RUN);
    assert_int_equal(attempts_get(bench->attempts, 17), 0);
    close_bench(bench);
    folder_free(&folder);
}

static void parts_share_out_what_is_missing(void **state) {
    (void)state;
    for (int retry = 0; retry < 2; retry++) {
        int commits[LAKES] = {0};
        for (int index = 1; index <= 7; index++) {
            Bench *bench = open_bench((uint64_t)index);
            bench->known[0] = (LakeLocation){.done = true};
            bench->known[1] = (LakeLocation){.done = true, .retryable = true};
            start(bench, 1, (Part){index, 7}, retry);
            finish(bench, 0);
            assert_in_range(bench->schedule.total, LAKES / 7, LAKES / 7 + 1);
            for (int i = 0; i < LAKES; i++)
                commits[i] += bench->commits[i];
            close_bench(bench);
        }
        for (int i = 0; i < LAKES; i++)
            assert_int_equal(commits[i], i == 0 ? 0 : i == 1 ? retry : 1);
    }
}

static void a_full_hand_is_committed_near_the_end_unless_the_merge_comes_later(void **state) {
    (void)state;
    for (int parts = 0; parts < 2; parts++) {
        Bench *bench = open_bench(1);
        start(bench, 1, (Part){parts, parts}, false);
        int done = 0;
        for (FakeWorker *worker = bench->workers; worker->order.kind == ORDER_WORK; done++) {
            worker->has_order = false;
            schedule_hear(&bench->schedule, 0, &(Notice){.kind = NOTICE_DONE});
        }
        assert_int_equal(done, parts ? LAKES : 16);
        close_bench(bench);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_hand_is_committed_near_the_end_unless_the_merge_comes_later),
        cmocka_unit_test(each_lake_is_committed_once_whoever_dies),
        cmocka_unit_test(the_largest_go_first),
        cmocka_unit_test(neighbours_follow_each_other_in_a_stretch_for_each_rank),
        cmocka_unit_test(a_stop_keeps_what_is_in_hand),
        cmocka_unit_test(only_the_killer_is_blamed),
        cmocka_unit_test(suspects_go_last_and_alone),
        cmocka_unit_test(parts_share_out_what_is_missing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
