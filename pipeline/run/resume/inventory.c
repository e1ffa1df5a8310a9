#include "pipeline/run/resume/inventory.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "pipeline/run/resume/manifest.h"
#include "pipeline/run/resume/shard.h"

bool lake_met_bug(const LakeRow *lake) {
    return lake->fate == FATE_FAILED && strcmp(lake->reason, REASON_BUG) == 0;
}

static bool supersedes(const LakeRow *lake, const LakeLocation *known) {
    return !known->done ||
           (known->retryable && (!lake->retryable || (lake_met_bug(lake) && !known->bug)));
}

static Status add_lakes(const Results *file, const RunHeader *manifest, Inventory *inventory,
                        Error *error) {
    if (!manifest_is_same_run(manifest, &file->header))
        return FAIL(error, PCCTP_BAD_INPUT, "%s belongs to a different run; move it away",
                    file->path);
    for (int i = 0; i < file->tables.lakes.count; i++) {
        const LakeRow *lake = &file->tables.lakes.items[i];
        if (lake->number >= inventory->total)
            return FAIL(error, PCCTP_BAD_INPUT, "%s has a lake %d, and the run has only %d",
                        file->path, lake->number, inventory->total);
        LakeLocation *known = &inventory->lakes[lake->number];
        inventory->done += !known->done;
        if (!supersedes(lake, known))
            continue;
        *known = (LakeLocation){true, lake->retryable, inventory->files.count, NULL};
        if (lake_met_bug(lake)) {
            known->bug = arena_format(&inventory->strings, "%s: %s", lake->id, lake->message);
            if (!known->bug)
                return FAIL_NO_MEMORY(error);
        }
    }
    return PCCTP_OK;
}

static Status add_file(const char *path, const RunHeader *manifest, Inventory *inventory,
                       Error *error) {
    Results *file;
    TRY(results_open_partial(path, &file, error));
    Status status = add_lakes(file, manifest, inventory, error);
    results_close(file);
    TRY(status);
    return ARRAY_PUSH(&inventory->files, path) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status inventory_take(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                      Error *error) {
    *inventory = (Inventory){.total = run_header_count_lakes(manifest)};
    StringList shards;
    TRY(folder_list_work(folder, WORK_SHARD, &inventory->strings, &shards, error));
    inventory->lakes = NEW(LakeLocation, inventory->total);
    inventory->damaged.items = ARENA_NEW(&inventory->strings, const char *, shards.count);
    if (!inventory->lakes || !inventory->damaged.items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < shards.count; i++) {
        if (!folder_concerns(folder, shards.items[i]))
            continue;
        bool intact;
        TRY(shard_verify(shards.items[i], &intact, error));
        if (intact)
            TRY(add_file(shards.items[i], manifest, inventory, error));
        else
            inventory->damaged.items[inventory->damaged.count++] = shards.items[i];
    }
    inventory->shard_count = inventory->files.count;
    return file_exists(folder->results) ? add_file(folder->results, manifest, inventory, error)
                                        : PCCTP_OK;
}

void inventory_free(Inventory *inventory) {
    free(inventory->lakes);
    free(inventory->files.items);
    arena_free(&inventory->strings);
    *inventory = (Inventory){0};
}

Status inventory_check_bugs(const Inventory *inventory, Error *error) {
    const char *first = NULL;
    int count = 0;
    for (int i = 0; i < inventory->total; i++)
        if (inventory->lakes[i].bug && count++ == 0)
            first = inventory->lakes[i].bug;
    if (count == 0)
        return PCCTP_OK;
    return FAIL(error, PCCTP_BUG, "no results for %d of %d lakes; the first is %s", count,
                inventory->total, first);
}

void inventory_discard_damaged(const Inventory *inventory) {
    for (int i = 0; i < inventory->damaged.count; i++) {
        fprintf(stderr, "pcctp: the shard %s is damaged, so its lakes must be done again\n",
                path_name(inventory->damaged.items[i]));
        unlink(inventory->damaged.items[i]);
    }
}

Status inventory_visit(const Inventory *inventory, LakeVisitor *visit, void *context,
                       Error *error) {
    Status status = PCCTP_OK;
    for (int i = 0; i < inventory->files.count && status == PCCTP_OK; i++) {
        Results *file;
        TRY(results_open_partial(inventory->files.items[i], &file, error));
        for (int lake = 0; lake < file->tables.lakes.count && status == PCCTP_OK; lake++) {
            int number = file->tables.lakes.items[lake].number;
            if (number < inventory->total && inventory->lakes[number].file == i)
                status = visit(context, file, lake, error);
        }
        results_close(file);
    }
    return status;
}
