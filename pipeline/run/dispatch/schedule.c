#include "pipeline/run/dispatch/schedule.h"

enum { NONE = -1 };

static int by_falling_weight(const void *first, const void *second) {
    const Task *a = ((const Chore *)first)->task, *b = ((const Chore *)second)->task;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->number - b->number;
}

static int by_turn(const void *first, const void *second) {
    int kills = ((const Chore *)first)->kills - ((const Chore *)second)->kills;
    return kills != 0 ? kills : by_falling_weight(first, second);
}

Status schedule_init(Schedule *schedule, const Survey *survey, const Inventory *inventory,
                     Part part, bool retry, Attempts attempts, Error *error) {
    *schedule = (Schedule){.attempts = attempts};
    int count = survey->tasks.count;
    if (!ARRAY_RESERVE(&schedule->chores, count + 1) || !ARRAY_RESERVE(&schedule->waiting, count))
        return FAIL_NO_MEMORY(error);
    Chore *chores = schedule->chores.items;
    for (int i = 0; i < count; i++)
        chores[i] = (Chore){.task = &survey->tasks.items[i]};
    qsort(chores, (size_t)count, sizeof *chores, by_falling_weight);

    /* Dealt out in that order, the parts get even shares of the work. */
    for (int i = part.count ? part.index - 1 : 0; i < count; i += part.count ? part.count : 1) {
        const Task *task = chores[i].task;
        Whereabouts known = inventory->lakes[task->number];
        schedule->total++;
        if (known.done && !(retry && known.retryable)) {
            schedule->done++;
            continue;
        }
        schedule->weight_left += task->weight;
        chores[schedule->chores.count++] =
            (Chore){.task = task, .kills = attempts_get(attempts, task->number)};
    }
    qsort(chores, (size_t)schedule->chores.count, sizeof *chores, by_turn);
    for (int i = schedule->chores.count - 1; i >= 0; i--)
        schedule->waiting.items[schedule->waiting.count++] = i;
    return PCCTP_OK;
}

void schedule_free(Schedule *schedule) {
    free(schedule->chores.items);
    free(schedule->waiting.items);
    free(schedule->ranks);
}

static void send_bare(const Schedule *schedule, int rank, OrderKind kind) {
    schedule->courier.send(schedule->courier.context, rank, &(Order){.kind = kind});
}

static Approach approach_to(const Chore *chore) {
    if (chore->kills >= KILLS_TO_BLAME)
        return APPROACH_KILLS_RUN;
    if (chore->deaths >= DEATHS_TO_BLAME)
        return APPROACH_KILLS_WORKER;
    return chore->deaths > 0 || chore->kills >= KILLS_TO_RUN_ALONE ? APPROACH_WARY : APPROACH_USUAL;
}

/* The next chore, if it may start now. */
static Chore *next_chore(const Schedule *schedule, const RankState *rank) {
    if (schedule->status != PCCTP_OK || schedule->exclusive || schedule->waiting.count == 0)
        return NULL;
    Chore *chore = &schedule->chores.items[schedule->waiting.items[schedule->waiting.count - 1]];
    bool at_risk = chore->deaths > 0 || chore->kills >= KILLS_TO_RUN_ALONE;
    if (at_risk && rank->in_hand != NONE)
        return NULL;
    return chore->kills >= KILLS_TO_RUN_ALONE && schedule->busy_count > 0 ? NULL : chore;
}

static void employ(Schedule *schedule, int rank_number) {
    RankState *rank = &schedule->ranks[rank_number];
    if (rank->state != RANK_IDLE)
        return;
    const Chore *chore = next_chore(schedule, rank);
    if (chore) {
        rank->state = RANK_WORKING;
        rank->chore = schedule->waiting.items[--schedule->waiting.count];
        rank->vain_starts = 0;
        schedule->exclusive = chore->kills >= KILLS_TO_RUN_ALONE;
        attempts_set(schedule->attempts, chore->task->number, chore->kills + 1);
        Order order = {ORDER_WORK, approach_to(chore), chore->last_ending, *chore->task};
        schedule->courier.send(schedule->courier.context, rank_number, &order);
    } else if (rank->in_hand != NONE) {
        rank->state = RANK_COMMITTING;
        send_bare(schedule, rank_number, ORDER_COMMIT);
    }
    schedule->busy_count += rank->state != RANK_IDLE;
}

static void employ_all(Schedule *schedule) {
    for (int rank = 0; rank < schedule->rank_count; rank++)
        employ(schedule, rank);
}

Status schedule_start(Schedule *schedule, int rank_count, Courier courier, Error *error) {
    schedule->ranks = NEW(RankState, rank_count);
    if (!schedule->ranks)
        return FAIL_NO_MEMORY(error);
    schedule->rank_count = rank_count;
    schedule->courier = courier;
    for (int rank = 0; rank < rank_count; rank++) {
        schedule->ranks[rank].in_hand = NONE;
        send_bare(schedule, rank, ORDER_START);
    }
    employ_all(schedule);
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

static void put_back(Schedule *schedule, int chore) {
    schedule->waiting.items[schedule->waiting.count++] = chore;
}

static void close_chore(Schedule *schedule, RankState *rank, const Notice *notice) {
    Chore *chore = &schedule->chores.items[rank->chore];
    schedule->exclusive = false;
    if (notice->kind == NOTICE_DONE) {
        chore->kills = 0;
        chore->next_in_hand = rank->in_hand;
        rank->in_hand = rank->chore;
        schedule->done++;
        schedule->weight_left -= chore->task->weight;
    } else {
        chore->deaths += notice->kind == NOTICE_DIED;
        chore->last_ending = notice->ending;
        put_back(schedule, rank->chore);
    }
    attempts_set(schedule->attempts, chore->task->number, chore->kills);
}

static void lose_in_hand(Schedule *schedule, RankState *rank) {
    for (; rank->in_hand != NONE;
         rank->in_hand = schedule->chores.items[rank->in_hand].next_in_hand) {
        schedule->done--;
        schedule->weight_left += schedule->chores.items[rank->in_hand].task->weight;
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
    RankState *rank = &schedule->ranks[rank_number];
    if (rank->state == RANK_GONE)
        return;
    bool lost = notice->kind == NOTICE_DIED || notice->kind == NOTICE_FAILED;
    bool was_exclusive = schedule->exclusive;
    if (lost)
        lose_in_hand(schedule, rank);
    if (rank->state == RANK_WORKING)
        close_chore(schedule, rank, notice);
    if (notice->committed)
        rank->in_hand = NONE;
    schedule->busy_count -= rank->state != RANK_IDLE;
    rank->state = notice->kind == NOTICE_FAILED ? RANK_GONE : RANK_IDLE;

    if (notice->kind == NOTICE_ABANDONED)
        schedule_stop(schedule);
    else if (notice->kind == NOTICE_FAILED)
        fail(schedule, &notice->error);
    else if (notice->kind == NOTICE_DIED)
        replace_worker(schedule, rank_number);
    employ(schedule, rank_number);
    if (lost || was_exclusive)
        employ_all(schedule);
}
