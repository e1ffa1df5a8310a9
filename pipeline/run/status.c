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
    Results *manifest;
    Inventory inventory;
    Funnel funnel;
    double lake_seconds; /* of all that are done */
    int runs, ranks;     /* at work now */
    Holder slowest;
    bool simulated;
    Arena strings;
} RunState;

static Status count_lake(void *context, const Results *file, int lake, Error *error) {
    RunState *state = context;
    state->simulated |= file->header.simulated;
    state->lake_seconds += file->tables.lakes.items[lake].seconds;
    return funnel_add_lake(&state->funnel, &file->tables, lake, error);
}

static Status find_holders(RunState *state, Error *error) {
    Holders holders;
    TRY(lock_find_holders(&state->folder, &state->strings, &holders, error));
    for (int i = 0; i < holders.count; i++) {
        Holder holder = holders.items[i];
        if (state->runs++ == 0 || holder.seconds_left > state->slowest.seconds_left)
            state->slowest = holder;
        state->ranks += holder.ranks;
    }
    return PCCTP_OK;
}

static Status gather(RunState *state, const char *path, bool must_exist, Error *error) {
    TRY(folder_init(&state->folder, path, (Part){0}, error));
    TRY(find_holders(state, error));
    TRY((must_exist ? manifest_require : manifest_open)(&state->folder, &state->manifest, error));
    if (!state->manifest)
        return PCCTP_OK;
    TRY(inventory_take(&state->folder, &state->manifest->header, &state->inventory, error));
    return inventory_visit(&state->inventory, NULL, count_lake, state, error);
}

static void state_free(RunState *state) {
    funnel_free(&state->funnel);
    inventory_free(&state->inventory);
    results_close(state->manifest);
    folder_free(&state->folder);
    arena_free(&state->strings);
    *state = (RunState){0};
}

static Status gather_patiently(RunState *state, const char *path, bool must_exist, Error *error) {
    Status status = gather(state, path, must_exist, error);
    for (int i = 1; i < TRIES && status != PCCTP_OK && state->runs > 0; i++) {
        state_free(state);
        usleep(RETRY_MICROSECONDS);
        status = gather(state, path, must_exist, error);
    }
    return status;
}

static RunPhase phase_of(const RunState *state) {
    if (state->runs > 0)
        return RUN_RUNNING;
    if (!state->manifest)
        return RUN_NOT_BEGUN;
    if (state->inventory.done < state->inventory.total)
        return RUN_STOPPED;
    return file_exists(state->folder.manifest) ? RUN_AWAITS_REDUCE : RUN_FINISHED;
}

static void describe_state(const RunState *state, Text *out) {
    const Inventory *inventory = &state->inventory;
    text_add(out, "state      ");
    if (state->runs > 1) {
        text_format(out, "running: %d parts, %d ranks", state->runs, state->ranks);
    } else if (state->runs == 1) {
        text_format(out, "running: %d rank%s, led by process %ld on ", state->ranks,
                    state->ranks == 1 ? "" : "s", state->slowest.pid);
        escape_terminal(out, state->slowest.host);
        if (state->slowest.total == inventory->total && state->slowest.done > inventory->done)
            text_format(out, "; %d more lakes await a commit",
                        state->slowest.done - inventory->done);
    } else if (phase_of(state) == RUN_STOPPED) {
        text_add(out, "stopped; the command that began it resumes it");
    } else if (phase_of(state) == RUN_AWAITS_REDUCE) {
        text_add(out, "all lakes are done; `pcctp reduce` merges them and writes the report");
    } else {
        text_add(out, "finished");
    }
    text_add(out, "\n");
    const RunHeader *header = &state->manifest->header;
    if (header->generated_lakes || header->simulated_imagery)
        text_format(out, "simulated  %s%s%s\n", header->generated_lakes ? "lakes" : "",
                    header->generated_lakes && header->simulated_imagery ? " and " : "",
                    header->simulated_imagery ? "imagery" : "");
    else if (state->simulated)
        text_add(out, "simulated  graphs\n");
}

static void describe_time_left(const RunState *state, Text *out) {
    int done = state->inventory.done, left = state->inventory.total - done;
    if (left == 0)
        return;
    if (state->runs > 0 && state->slowest.seconds_left >= 0)
        text_format(out, "time left  about %s\n", duration_text(state->slowest.seconds_left).text);
    else if (done > 0) /* the largest lakes go first */
        text_format(out, "time left  up to about %s on one core\n",
                    duration_text(state->lake_seconds / done * left).text);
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

static void describe(const RunState *state, Text *out) {
    const Inventory *inventory = &state->inventory;
    const Funnel *funnel = &state->funnel;
    const RunHeader *header = &state->manifest->header;
    describe_state(state, out);
    describe_time_left(state, out);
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

Status run_status_describe(const char *path, Text *out, Error *error) {
    RunState state = {0};
    Status status = gather_patiently(&state, path, true, error);
    if (status == PCCTP_OK)
        describe(&state, out);
    state_free(&state);
    return status == PCCTP_OK ? text_status(out, error) : status;
}

Status run_status_summarise(const char *path, RunSummary *summary, Error *error) {
    RunState state = {0};
    Status status = gather_patiently(&state, path, false, error);
    *summary = (RunSummary){
        .phase = phase_of(&state),
        .lakes = state.inventory.total,
        .lakes_done = state.inventory.done,
        .lakes_failed = state.funnel.lakes.by_fate[FATE_FAILED],
        .instances_kept = state.funnel.instances.by_fate[FATE_KEPT],
        .seconds_left = state.runs > 0 ? state.slowest.seconds_left : -1,
        .simulated = state.simulated || (state.manifest && state.manifest->header.simulated),
    };
    state_free(&state);
    return status;
}
