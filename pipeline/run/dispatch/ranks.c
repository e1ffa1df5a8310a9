#include "pipeline/run/dispatch/ranks.h"

#include "base/signals.h"
#include "pipeline/run/dispatch/progress_line.h"

_Static_assert(sizeof(Order) <= MOST_MESSAGE_BYTES && sizeof(Notice) <= MOST_MESSAGE_BYTES,
               "a message must fit the inbox");

static const double shortest_nap_s = 1e-4, longest_nap_s = 0.05;

/* A worker waits half a nap for its next lake, and each nap costs rank 0 some microseconds. This
 * share of the time between two lakes keeps both near one per cent. */
static const double coordinator_nap_share = 0.02;
static const double relay_nap_share = 0.25;

typedef struct {
    Transport *transport;
    Supervisor *supervisor;
    int job;
} Channels;

static double nap_s(double wanted_s) {
    return fmin(fmax(wanted_s, shortest_nap_s), longest_nap_s);
}

/* Updates the estimate of how long a rank takes over a lake. The other ranks report once a lake
 * each, so the gap between two reports, times their number, is one sample of it. The average is
 * exponential, with a memory of about four lakes a rank: a single gap is noisy, but the lakes
 * shrink as the run goes on. */
static double average_lake_s(double lake_s, double gap_s, int ranks) {
    double sample_s = gap_s * (ranks - 1), samples_remembered = 4.0 * ranks;
    return lake_s + (sample_s - lake_s) / samples_remembered;
}

static void deliver(void *context, int rank, const Order *order) {
    Channels *channels = context;
    Order addressed = *order;
    addressed.job = channels->job;
    if (rank == 0)
        supervisor_order(channels->supervisor, &addressed);
    else
        transport_send(channels->transport, rank, &addressed, sizeof addressed);
}

static void hear(int job, Schedule *schedule, ProgressLine *progress, Merger *merger, int rank,
                 const Notice *notice) {
    if (notice->kind == NOTICE_DIED && notice->job != job)
        return; /* an earlier job's worker has made way */
    progress->fetched_bytes += notice->fetched_bytes;
    if (notice->kind == NOTICE_DONE && *notice->error.message)
        progress_line_warn(progress, schedule->entries.items[schedule->ranks[rank].entry].task->id,
                           notice->error.message);
    if (notice->committed)
        merger_wake(merger);
    schedule_hear(schedule, rank, notice);
}

Status ranks_coordinate(Transport *transport, Supervisor *supervisor, int job, Schedule *schedule,
                        Lock *lock, Merger *merger, Error *error) {
    Channels channels = {transport, supervisor, job};
    TRY(schedule_start(schedule, transport->size, (OrderSender){deliver, &channels}, error));
    ProgressLine progress = progress_line_begin(schedule->done, schedule->weight_left);
    double heard_at = clock_seconds(), lake_s = 0;
    while (!schedule_is_over(schedule)) {
        Notice notice;
        int sender = transport_receive(transport, &notice, sizeof notice);
        double silence_s = clock_seconds() - heard_at;
        /* A lone rank has no mail to look for, and its own worker's notice ends the nap. */
        double wait_s = nap_s(
            transport->size == 1 ? INFINITY : coordinator_nap_share * fmax(lake_s, silence_s));
        if (sender >= 0) {
            hear(job, schedule, &progress, merger, sender, &notice);
            lake_s = average_lake_s(lake_s, silence_s, transport->size);
            heard_at += silence_s;
        }
        if (supervisor_listen(supervisor, sender >= 0 ? 0 : wait_s, &notice))
            hear(job, schedule, &progress, merger, 0, &notice);
        if (signals_stop_asked())
            schedule_stop(schedule);

        progress_line_show(&progress, schedule->done, schedule->total, schedule->weight_left);
        lock_note_progress(lock, schedule->done, schedule->total,
                           progress_line_seconds_left(&progress, schedule->weight_left));
    }
    progress_line_end(&progress, schedule->done, schedule->total);
    *error = schedule->error;
    return schedule->status;
}

void ranks_dismiss(Transport *transport, int job) {
    for (int rank = 1; rank < transport->size; rank++)
        transport_send(transport, rank, &(Order){.kind = ORDER_QUIT, .job = job}, sizeof(Order));
}

int ranks_relay(Transport *transport, Supervisor *supervisor, const Error *failure) {
    bool worker_is_busy = false, stop_is_passed_on = false;
    for (double spoke_at = clock_seconds();;) {
        Order order;
        Notice notice;
        if (transport_receive(transport, &order, sizeof order) >= 0) {
            if (order.kind == ORDER_QUIT)
                return order.job;
            if (!failure)
                supervisor_order(supervisor, &order);
            else if (order.kind == ORDER_WORK)
                transport_send(transport, 0, &(Notice){.kind = NOTICE_FAILED, .error = *failure},
                               sizeof notice);
            worker_is_busy |= order.kind == ORDER_WORK || order.kind == ORDER_COMMIT;
            continue;
        }
        if (signals_stop_asked() && !stop_is_passed_on) {
            supervisor_order(supervisor, &(Order){.kind = ORDER_STOP});
            stop_is_passed_on = true;
        }
        double wanted_s =
            worker_is_busy ? INFINITY : relay_nap_share * (clock_seconds() - spoke_at);
        if (supervisor_listen(supervisor, nap_s(wanted_s), &notice)) {
            transport_send(transport, 0, &notice, sizeof notice);
            worker_is_busy = false;
            spoke_at = clock_seconds();
        }
    }
}
