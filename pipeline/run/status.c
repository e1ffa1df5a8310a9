#include "pipeline/run/status.h"

#include <unistd.h>

#include "base/escape.h"
#include "base/file.h"
#include "pipeline/run/dispatch/progress_line.h"
#include "pipeline/run/resume/inventory.h"
#include "pipeline/run/resume/lock.h"
#include "pipeline/run/resume/manifest.h"
#include "store/funnel.h"

/* A run that ends removes its shards, perhaps just after they were listed. */
enum { TRIES = 20, RETRY_MICROSECONDS = 100000 };

typedef struct {
    Folder folder;
    Results *plan;
    Inventory inventory;
    Funnel funnel;
    double lake_seconds; /* of all that are done */
    int runs, ranks;     /* at work now */
    Holder slowest;
    bool simulated;
    Arena strings;
} Standing;

static Status count_lake(void *context, const Results *file, int lake, Error *error) {
    Standing *standing = context;
    standing->simulated |= file->header.simulated;
    standing->lake_seconds += file->tables.lakes.items[lake].seconds;
    return funnel_add_lake(&standing->funnel, &file->tables, lake, error);
}

static Status find_holders(Standing *standing, Error *error) {
    StringList paths;
    TRY(folder_list(standing->folder.work, ".lock", &standing->strings, &paths, error));
    for (int i = 0; i < paths.count; i++) {
        Holder holder;
        if (!lock_is_held(paths.items[i], &holder))
            continue;
        if (standing->runs++ == 0 || holder.seconds_left > standing->slowest.seconds_left)
            standing->slowest = holder;
        standing->ranks += holder.ranks;
    }
    return PCCTP_OK;
}

static Status gather(Standing *standing, const char *path, Error *error) {
    TRY(folder_init(&standing->folder, path, (Part){0}, error));
    TRY(find_holders(standing, error));
    TRY(plan_require(&standing->folder, &standing->plan, error));
    TRY(inventory_take(&standing->folder, &standing->plan->header, &standing->inventory, error));
    return inventory_visit(&standing->inventory, count_lake, standing, error);
}

static void describe_state(const Standing *standing, Text *out) {
    const Inventory *inventory = &standing->inventory;
    text_add(out, "state      ");
    if (standing->runs > 1) {
        text_format(out, "running: %d parts, %d ranks", standing->runs, standing->ranks);
    } else if (standing->runs == 1) {
        text_format(out, "running: %d rank%s, led by process %ld on ", standing->ranks,
                    standing->ranks == 1 ? "" : "s", standing->slowest.pid);
        escape_terminal(out, standing->slowest.host);
        if (standing->slowest.total == inventory->total && standing->slowest.done > inventory->done)
            text_format(out, "; %d more lakes await a commit",
                        standing->slowest.done - inventory->done);
    } else if (inventory->done < inventory->total) {
        text_add(out, "stopped; the command that began it resumes it");
    } else if (file_exists(standing->folder.plan)) {
        text_add(out, "all lakes are done; `pcctp reduce` merges them and writes the report");
    } else {
        text_add(out, "finished");
    }
    text_add(out, "\n");
    const RunHeader *header = &standing->plan->header;
    if (header->generated_lakes || header->simulated_imagery)
        text_format(out, "simulated  %s%s%s\n", header->generated_lakes ? "lakes" : "",
                    header->generated_lakes && header->simulated_imagery ? " and " : "",
                    header->simulated_imagery ? "imagery" : "");
    else if (standing->simulated)
        text_add(out, "simulated  graphs\n");
}

static void describe_time_left(const Standing *standing, Text *out) {
    int done = standing->inventory.done, left = standing->inventory.total - done;
    if (left == 0)
        return;
    if (standing->runs > 0 && standing->slowest.seconds_left >= 0)
        text_format(out, "time left  about %s\n",
                    duration_text(standing->slowest.seconds_left).text);
    else if (done > 0) /* the largest lakes go first */
        text_format(out, "time left  up to about %s on one core\n",
                    duration_text(standing->lake_seconds / done * left).text);
    else
        text_add(out, "time left  not known yet\n");
}

static void describe_reasons(const char *fate, const ReasonCounts *reasons, Text *out) {
    for (int i = 0; i < reasons->count; i++) {
        text_format(out, "%9ld  %s: ", reasons->items[i].count, fate);
        escape_terminal(out, reasons->items[i].reason);
        text_add(out, "\n");
    }
}

static void describe_stage(const FunnelStage *stage, Text *out) {
    text_format(out, "%9ld  kept\n", stage->by_fate[FATE_KEPT]);
    for (int fate = FATE_LEFT_OUT; fate < FATE_COUNT; fate++)
        describe_reasons(fate_names[fate], &stage->reasons[fate], out);
}

static void describe(const Standing *standing, Text *out) {
    const Inventory *inventory = &standing->inventory;
    const Funnel *funnel = &standing->funnel;
    const RunHeader *header = &standing->plan->header;
    describe_state(standing, out);
    describe_time_left(standing, out);
    if (header->features_left_out.count > 0) {
        text_format(out, "features   %ld read\n", header->features_read);
        describe_reasons(fate_names[FATE_LEFT_OUT], &header->features_left_out, out);
    }
    text_format(out, "%-10s %d done, %d left, of %d\n",
                header->from_graph_files ? "graphs" : "lakes", inventory->done,
                inventory->total - inventory->done, inventory->total);
    describe_stage(&funnel->lakes, out);
    text_format(out, "instances  %ld\n", funnel->instances.total);
    describe_stage(&funnel->instances, out);
    describe_reasons("failures of the planner", &funnel->planner_failures, out);
    if (funnel->retryable_lakes > 0)
        text_format(out, "lakes with a failure that may pass: %ld; --retry does them again\n",
                    funnel->retryable_lakes);
    if (inventory->damaged.count > 0)
        text_format(out, "damaged shards: %d; a resume does their lakes again\n",
                    inventory->damaged.count);
}

static Status describe_once(const char *path, Text *out, bool *was_running, Error *error) {
    Standing standing = {0};
    Status status = gather(&standing, path, error);
    if (status == PCCTP_OK)
        describe(&standing, out);
    *was_running = standing.runs > 0;
    funnel_free(&standing.funnel);
    inventory_free(&standing.inventory);
    results_close(standing.plan);
    folder_free(&standing.folder);
    arena_free(&standing.strings);
    return status;
}

Status standing_describe(const char *path, Text *out, Error *error) {
    bool was_running;
    Status status = describe_once(path, out, &was_running, error);
    for (int i = 1; i < TRIES && status != PCCTP_OK && was_running; i++) {
        usleep(RETRY_MICROSECONDS);
        status = describe_once(path, out, &was_running, error);
    }
    return status == PCCTP_OK ? text_status(out, error) : status;
}
