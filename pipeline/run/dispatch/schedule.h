/* Who does which lake next. It hears notices and gives orders, and knows nothing of how they
 * travel.
 *
 * Lakes go out on demand: the largest first, or neighbour after neighbour if they have positions.
 * One that killed its worker is tried again warily, and
 * recorded as failed if it goes on killing. One that was in hand when a whole run was killed may be
 * innocent: it goes last; if that happens again it runs alone; and only then is it blamed. */
#pragma once

#include "pipeline/run/dispatch/messages.h"
#include "pipeline/run/resume/attempts.h"
#include "pipeline/run/resume/inventory.h"

enum { DEATHS_TO_BLAME = 3, KILLS_TO_RUN_ALONE = 2, KILLS_TO_BLAME = 4 };

typedef struct {
    void (*send)(void *context, int rank, const Order *order);
    void *context;
} OrderSender;

typedef struct {
    const Task *task;
    int kills;        /* of whole runs, before this one */
    int deaths;       /* of workers, in this run */
    int last_ending;  /* of those */
    int next_in_hand; /* links the entries that one rank has in hand */
} QueueEntry;

typedef struct {
    enum { RANK_IDLE, RANK_WORKING, RANK_COMMITTING, RANK_GONE } state;
    int entry;   /* while working */
    int in_hand; /* the first of its entries that are done but not committed, or -1 */
    int in_hand_count;
    int vain_starts; /* workers in a row that died before they were given anything */
} RankState;

typedef struct {
    int total, done; /* lakes of this part; those in hand count as done */
    double weight_left;
    Status status; /* PCCTP_STOPPED or a failure, once the run is winding down */
    Error error;   /* of a failure */

    OrderSender sender;
    Attempts attempts;
    ARRAY(QueueEntry) entries;
    ARRAY(int) waiting; /* entries, the next one last */
    RankState *ranks;
    int rank_count, busy_count;
    bool is_being_merged;
    bool exclusive; /* a lake is running alone */
} Schedule;

/* Takes the tasks of the part that the inventory lacks, and with `retry` also those whose failure
 * may pass. The survey must outlive the schedule. Free it whatever the result. */
Status schedule_init(Schedule *schedule, const Survey *survey, const Inventory *inventory,
                     Part part, bool retry, Attempts attempts, Error *error);
void schedule_free(Schedule *schedule);

Status schedule_start(Schedule *schedule, int rank_count, OrderSender sender, Error *error);
void schedule_hear(Schedule *schedule, int rank, const Notice *notice);

/* Winds the run down, keeping all the work that can be kept. */
void schedule_stop(Schedule *schedule);

static inline bool schedule_is_over(const Schedule *schedule) {
    return schedule->busy_count == 0;
}
