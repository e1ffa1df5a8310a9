#include "pipeline/run/resume/merger.h"

#include <string.h>

#include "base/signals.h"
#include "base/thread.h"

static Status take_new_shards(Merger *merger, Error *error) {
    Status status = inventory_update(merger->folder, merger->header, &merger->inventory, error);
    inventory_discard_damaged(&merger->inventory);
    return status;
}

Status merger_open(const Folder *folder, const RunHeader *header, Merger *merger, Error *error) {
    *merger = (Merger){folder, header, .is_copied = NEW(bool, run_header_count_lakes(header))};
    Status status = inventory_take(folder, header, &merger->inventory, error);
    inventory_discard_damaged(&merger->inventory);
    return status != PCCTP_OK || merger->is_copied ? status : FAIL_NO_MEMORY(error);
}

static void drop_copy(Merger *merger) {
    results_writer_close(merger->writer);
    merger->writer = NULL;
    memset(merger->is_copied, 0, sizeof(bool) * (size_t)merger->inventory.total);
}

static bool is_left(void *context, int number) {
    const Merger *merger = context;
    return !merger->is_copied[number];
}

/* A lake whose failure may pass can still be replaced by a later shard's. */
static bool is_left_and_final(void *context, int number) {
    const Merger *merger = context;
    return is_left(context, number) && !merger->inventory.lakes[number].retryable;
}

static Status copy_lake(void *context, const Results *file, int lake, Error *error) {
    Merger *merger = context;
    if (signals_stop_asked())
        return FAIL(error, PCCTP_STOPPED, "stopped while merging; the same command resumes");
    if (merger->is_asked_back)
        return PCCTP_STOPPED;
    if (!merger->writer)
        TRY(results_writer_open(merger->folder->owned, merger->header, &merger->writer, error));
    merger->is_copied[file->tables.lakes.items[lake].number] = true;
    return results_writer_copy(merger->writer, file, lake, error);
}

static void *copy_as_committed(void *context) {
    Merger *merger = context;
    Error unsaid;
    Status status = PCCTP_OK;
    while (status == PCCTP_OK && !merger->is_asked_back) {
        status = take_new_shards(merger, &unsaid);
        if (status == PCCTP_OK && merger->inventory.shard_count > 0)
            status =
                inventory_visit(&merger->inventory, is_left_and_final, copy_lake, merger, &unsaid);
        if (status == PCCTP_OK && merger->writer)
            status = results_writer_flush(merger->writer, &unsaid);
        if (status == PCCTP_OK)
            sem_wait(&merger->news);
        while (sem_trywait(&merger->news) == 0)
            continue;
    }
    /* On a full disk, the workers have the better use for the room. */
    if (status != PCCTP_OK && status != PCCTP_STOPPED)
        drop_copy(merger);
    return NULL;
}

void merger_start(Merger *merger) {
    sem_init(&merger->news, 0, 0);
    merger->has_thread = thread_start(&merger->thread, NULL, copy_as_committed, merger) == 0;
}

void merger_wake(Merger *merger) {
    if (merger->has_thread)
        sem_post(&merger->news);
}

static void end_thread(Merger *merger) {
    if (!merger->has_thread)
        return;
    merger->is_asked_back = true;
    merger_wake(merger);
    pthread_join(merger->thread, NULL);
    sem_destroy(&merger->news);
    merger->has_thread = false;
    merger->is_asked_back = false;
}

Status merger_finish(Merger *merger, Status if_unfinished, Error *error) {
    const Inventory *inventory = &merger->inventory;
    end_thread(merger);
    TRY(take_new_shards(merger, error));
    if (inventory->done < inventory->total)
        return FAIL(error, if_unfinished,
                    "%s lacks %d of its %d lakes; the command that began it resumes it",
                    merger->folder->path, inventory->total - inventory->done, inventory->total);
    if (inventory->shard_count == 0)
        return PCCTP_OK;
    TRY(inventory_visit(inventory, is_left, copy_lake, merger, error));
    TRY(results_writer_commit(merger->writer, merger->folder->results, error));
    folder_remove_shards(merger->folder);
    return PCCTP_OK;
}

void merger_close(Merger *merger) {
    end_thread(merger);
    results_writer_close(merger->writer);
    inventory_free(&merger->inventory);
    free(merger->is_copied);
    *merger = (Merger){0};
}
