#include "pipeline/run/dispatch/schedule.h"

#include <assert.h>

enum { NONE = -1, LEAST_LAKES_TO_HURRY = 16 };

static int by_position_or_weight(const void *first, const void *second) {
    const Task *a = ((const QueueEntry *)first)->task, *b = ((const QueueEntry *)second)->task;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->number - b->number;
}

static int by_turn(const void *first, const void *second) {
    int kills = ((const QueueEntry *)first)->kills - ((const QueueEntry *)second)->kills;
    return kills != 0 ? kills : by_position_or_weight(first, second);
}

/* Dealt out by weight, the parts get even shares of the work. Neighbours are kept together instead.
 */
static bool is_in_part(const Task *task, int place, int count, Part part) {
    if (part.count == 0)
        return true;
    long long index = task->position ? (long long)place * part.count / count : place % part.count;
    return index == part.index - 1;
}

Status schedule_init(Schedule *schedule, const Survey *survey, const Inventory *inventory,
                     Part part, bool retry, Attempts attempts, Error *error) {
    *schedule = (Schedule){.attempts = attempts, .is_being_merged = part.count == 0};
    int count = survey->tasks.count;
    assert(count >= 0 && count == inventory->total);
    if (!ARRAY_RESERVE(&schedule->entries, count + 1) || !ARRAY_RESERVE(&schedule->waiting, count))
        return FAIL_NO_MEMORY(error);
    QueueEntry *entries = schedule->entries.items;
    for (int i = 0; i < count; i++)
        entries[i] = (QueueEntry){.task = &survey->tasks.items[i]};
    qsort(entries, (size_t)count, sizeof *entries, by_position_or_weight);

    for (int i = 0; i < count; i++) {
        const Task *task = entries[i].task;
        if (!is_in_part(task, i, count, part))
            continue;
        LakeLocation known = inventory->lakes[task->number];
        schedule->total++;
        if (known.done && !(retry && known.retryable)) {
            schedule->done++;
            continue;
        }
        schedule->weight_left += task->weight;
        entries[schedule->entries.count++] =
            (QueueEntry){.task = task, .kills = attempts_get(attempts, task->number)};
    }
    qsort(entries, (size_t)schedule->entries.count, sizeof *entries, by_turn);
    for (int i = schedule->entries.count - 1; i >= 0; i--)
        schedule->waiting.items[schedule->waiting.count++] = i;
    return PCCTP_OK;
}

void schedule_free(Schedule *schedule) {
    free(schedule->entries.items);
    free(schedule->waiting.items);
    free(schedule->ranks);
}

static void send_bare(const Schedule *schedule, int rank, OrderKind kind) {
    schedule->sender.send(schedule->sender.context, rank, &(Order){.kind = kind});
}

static Approach approach_to(const QueueEntry *entry) {
    if (entry->kills >= KILLS_TO_BLAME)
        return APPROACH_KILLS_RUN;
    if (entry->deaths >= DEATHS_TO_BLAME)
        return APPROACH_KILLS_WORKER;
    return entry->deaths > 0 || entry->kills >= KILLS_TO_RUN_ALONE ? APPROACH_WARY : APPROACH_USUAL;
}

/* Shards shrink as the end nears, so that few lakes are left to merge after it. */
static bool should_commit(const Schedule *schedule, const RankState *rank) {
    return schedule->is_being_merged && rank->in_hand_count >= LEAST_LAKES_TO_HURRY &&
           2 * rank->in_hand_count > schedule->waiting.count / schedule->rank_count;
}

/* The next entry, if it may start now. */
static QueueEntry *next_entry(const Schedule *schedule, const RankState *rank) {
    if (schedule->status != PCCTP_OK || schedule->exclusive || schedule->waiting.count == 0)
        return NULL;
    QueueEntry *entry =
        &schedule->entries.items[schedule->waiting.items[schedule->waiting.count - 1]];
    /* A lake that may kill is not given to a worker that would take finished lakes down with it. */
    bool at_risk = entry->deaths > 0 || entry->kills >= KILLS_TO_RUN_ALONE;
    if ((at_risk && rank->in_hand != NONE) || should_commit(schedule, rank))
        return NULL;
    return entry->kills >= KILLS_TO_RUN_ALONE && schedule->busy_count > 0 ? NULL : entry;
}

static void give_order(Schedule *schedule, int rank_number) {
    RankState *rank = &schedule->ranks[rank_number];
    if (rank->state != RANK_IDLE)
        return;
    const QueueEntry *entry = next_entry(schedule, rank);
    if (entry) {
        /* Or a death would be blamed on the wrong lake. */
        assert(entry->kills < KILLS_TO_RUN_ALONE || schedule->busy_count == 0);
        rank->state = RANK_WORKING;
        rank->entry = schedule->waiting.items[--schedule->waiting.count];
        rank->vain_starts = 0;
        schedule->exclusive = entry->kills >= KILLS_TO_RUN_ALONE;
        /* Counted beforehand, since a kill leaves no time to; close_entry takes it back. */
        attempts_set(schedule->attempts, entry->task->number, entry->kills + 1);
        Order order = {ORDER_WORK, approach_to(entry), entry->last_ending, .task = *entry->task};
        schedule->sender.send(schedule->sender.context, rank_number, &order);
    } else if (rank->in_hand != NONE) {
        rank->state = RANK_COMMITTING;
        send_bare(schedule, rank_number, ORDER_COMMIT);
    }
    schedule->busy_count += rank->state != RANK_IDLE;
}

static void give_orders(Schedule *schedule) {
    for (int rank = 0; rank < schedule->rank_count; rank++)
        give_order(schedule, rank);
}

/* Every lake is done, waiting or with one busy rank; no idle rank has uncommitted lakes; and a run
 * that has not been stopped ends only when all are done. */
__attribute__((unused)) static bool is_consistent(const Schedule *schedule) {
    int working = 0, committing = 0, holding = 0;
    for (int i = 0; i < schedule->rank_count; i++) {
        working += schedule->ranks[i].state == RANK_WORKING;
        committing += schedule->ranks[i].state == RANK_COMMITTING;
        holding += schedule->ranks[i].state == RANK_IDLE && schedule->ranks[i].in_hand != NONE;
    }
    bool claims_success = schedule->status == PCCTP_OK && schedule_is_over(schedule);
    return schedule->done + schedule->waiting.count + working == schedule->total &&
           schedule->busy_count == working + committing && holding == 0 &&
           (!schedule->exclusive || working == 1) &&
           (!claims_success || schedule->done == schedule->total);
}

/* Neighbours that ran at once would wait for each other's blocks. So the curve is cut into a
 * stretch for each rank, and the stretches take turns. */
static void interleave_stretches(Schedule *schedule) {
    const QueueEntry *entries = schedule->entries.items;
    int count = 0, slot = schedule->waiting.count;
    while (count < slot && entries[count].kills == 0 && entries[count].task->position)
        count++;
    int length = (count + schedule->rank_count - 1) / schedule->rank_count;
    for (int step = 0; step < length; step++)
        for (int entry = step; entry < count; entry += length)
            schedule->waiting.items[--slot] = entry;
}

Status schedule_start(Schedule *schedule, int rank_count, OrderSender sender, Error *error) {
    schedule->ranks = NEW(RankState, rank_count);
    if (!schedule->ranks)
        return FAIL_NO_MEMORY(error);
    schedule->rank_count = rank_count;
    schedule->sender = sender;
    interleave_stretches(schedule);
    for (int rank = 0; rank < rank_count; rank++) {
        schedule->ranks[rank].in_hand = NONE;
        send_bare(schedule, rank, ORDER_START);
    }
    give_orders(schedule);
    assert(is_consistent(schedule));
    return PCCTP_OK;
}

void schedule_stop(Schedule *schedule) {
    if (schedule->status != PCCTP_OK)
        return;
    schedule->status = PCCTP_STOPPED;
    for (int rank = 0; rank < schedule->rank_count; rank++)
        if (schedule->ranks[rank].state == RANK_WORKING)
            send_bare(schedule, rank, ORDER_STOP);
}

static void fail(Schedule *schedule, const Error *error) {
    bool is_first = schedule->status == PCCTP_OK || schedule->status == PCCTP_STOPPED;
    schedule_stop(schedule);
    schedule->status = PCCTP_IO_FAILED;
    if (is_first)
        schedule->error = *error;
}

static void put_back(Schedule *schedule, int entry) {
    /* An entry is in one place at a time, so the room reserved for all of them is enough. */
    assert(schedule->waiting.count < schedule->entries.count);
    schedule->waiting.items[schedule->waiting.count++] = entry;
}

static void close_entry(Schedule *schedule, RankState *rank, const Notice *notice) {
    QueueEntry *entry = &schedule->entries.items[rank->entry];
    schedule->exclusive = false;
    if (notice->kind == NOTICE_DONE) {
        entry->kills = 0;
        entry->next_in_hand = rank->in_hand;
        rank->in_hand = rank->entry;
        rank->in_hand_count++;
        schedule->done++;
        schedule->weight_left -= entry->task->weight;
    } else {
        entry->deaths += notice->kind == NOTICE_DIED;
        entry->last_ending = notice->ending;
        put_back(schedule, rank->entry);
    }
    attempts_set(schedule->attempts, entry->task->number, entry->kills);
}

static void lose_in_hand(Schedule *schedule, RankState *rank) {
    for (; rank->in_hand != NONE;
         rank->in_hand = schedule->entries.items[rank->in_hand].next_in_hand) {
        schedule->done--;
        schedule->weight_left += schedule->entries.items[rank->in_hand].task->weight;
        put_back(schedule, rank->in_hand);
    }
}

static void replace_worker(Schedule *schedule, int rank_number) {
    RankState *rank = &schedule->ranks[rank_number];
    if (++rank->vain_starts > DEATHS_TO_BLAME)
        fail(schedule, &(Error){"workers keep dying before they are given any work"});
    if (schedule->status == PCCTP_OK)
        send_bare(schedule, rank_number, ORDER_START);
    else
        rank->state = RANK_GONE;
}

void schedule_hear(Schedule *schedule, int rank_number, const Notice *notice) {
    assert(rank_number >= 0 && rank_number < schedule->rank_count);
    RankState *rank = &schedule->ranks[rank_number];
    if (rank->state == RANK_GONE)
        return;
    bool lost = notice->kind == NOTICE_DIED || notice->kind == NOTICE_FAILED;
    assert(lost || rank->state != RANK_IDLE); /* nothing else comes unasked */
    bool was_exclusive = schedule->exclusive;
    if (lost)
        lose_in_hand(schedule, rank);
    if (rank->state == RANK_WORKING)
        close_entry(schedule, rank, notice);
    if (notice->committed || lost) {
        rank->in_hand = NONE;
        rank->in_hand_count = 0;
    }
    schedule->busy_count -= rank->state != RANK_IDLE;
    rank->state = notice->kind == NOTICE_FAILED ? RANK_GONE : RANK_IDLE;

    if (notice->kind == NOTICE_ABANDONED)
        schedule_stop(schedule);
    else if (notice->kind == NOTICE_FAILED)
        fail(schedule, &notice->error);
    else if (notice->kind == NOTICE_DIED)
        replace_worker(schedule, rank_number);
    give_order(schedule, rank_number);
    /* Only these can make work for ranks that had none. */
    if (lost || was_exclusive)
        give_orders(schedule);
    assert(is_consistent(schedule));
}
