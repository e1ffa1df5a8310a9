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

static int badness(bool retryable, bool met_bug) {
    return !retryable ? 0 : met_bug ? 1 : 2;
}

/* Of two failures alike, a shard's is newer than that in results.h5. */
static bool supersedes(const Inventory *inventory, const LakeRow *lake, const LakeLocation *known) {
    if (!known->done)
        return true;
    int gain = badness(known->retryable, known->bug) - badness(lake->retryable, lake_met_bug(lake));
    bool is_merged = known->file < inventory->files.count - inventory->shard_count;
    return gain > 0 || (gain == 0 && known->retryable && is_merged);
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
        if (!supersedes(inventory, lake, known))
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
    Status status = ARRAY_RESERVE(&inventory->files, inventory->files.count + 1)
                        ? add_lakes(file, manifest, inventory, error)
                        : FAIL_NO_MEMORY(error);
    results_close(file);
    if (status == PCCTP_OK)
        inventory->files.items[inventory->files.count++] = path;
    return status;
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static Status add_shard(const char *path, const RunHeader *manifest, Inventory *inventory,
                        Error *error) {
    bool intact;
    TRY(shard_verify(path, &intact, error));
    if (!(path = arena_format(&inventory->strings, "%s", path)))
        return FAIL_NO_MEMORY(error);
    if (!intact)
        return ARRAY_PUSH(&inventory->damaged, path) ? PCCTP_OK : FAIL_NO_MEMORY(error);
    TRY(add_file(path, manifest, inventory, error));
    inventory->shard_count++;
    return PCCTP_OK;
}

static Status add_new_shards(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                             Arena *scratch, Error *error) {
    StringList shards;
    TRY(folder_list_work(folder, WORK_SHARD, scratch, &shards, error));
    size_t known_count = (size_t)inventory->files.count;
    const char **known = ARENA_NEW(scratch, const char *, known_count + 1);
    if (!known)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < known_count; i++)
        known[i] = inventory->files.items[i];
    qsort(known, known_count, sizeof *known, by_name);
    for (int i = 0; i < shards.count; i++)
        if (folder_concerns(folder, shards.items[i]) &&
            !bsearch(&shards.items[i], known, known_count, sizeof *known, by_name))
            TRY(add_shard(shards.items[i], manifest, inventory, error));
    return PCCTP_OK;
}

Status inventory_update(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                        Error *error) {
    Arena scratch = {0};
    inventory->damaged.count = 0;
    Status status = add_new_shards(folder, manifest, inventory, &scratch, error);
    arena_free(&scratch);
    return status;
}

Status inventory_take(const Folder *folder, const RunHeader *manifest, Inventory *inventory,
                      Error *error) {
    *inventory = (Inventory){.total = run_header_count_lakes(manifest)};
    inventory->lakes = NEW(LakeLocation, inventory->total);
    if (!inventory->lakes)
        return FAIL_NO_MEMORY(error);
    if (file_exists(folder->results))
        TRY(add_file(folder->results, manifest, inventory, error));
    return inventory_update(folder, manifest, inventory, error);
}

void inventory_free(Inventory *inventory) {
    free(inventory->lakes);
    free(inventory->files.items);
    free(inventory->damaged.items);
    arena_free(&inventory->strings);
    *inventory = (Inventory){0};
}

Failures inventory_failures(const Inventory *inventory) {
    Failures failures = {0};
    const char *first = NULL;
    for (int i = 0; i < inventory->total; i++) {
        failures.retryable += inventory->lakes[i].retryable;
        if (inventory->lakes[i].bug && failures.bugs++ == 0)
            first = inventory->lakes[i].bug;
    }
    if (first)
        error_set(&failures.about_bugs, "no results for %d of %d lakes; the first is %s",
                  failures.bugs, inventory->total, first);
    return failures;
}

Status failures_check_bugs(const Failures *failures, Error *error) {
    return failures->bugs > 0 ? FAIL(error, PCCTP_BUG, "%s", failures->about_bugs.message)
                              : PCCTP_OK;
}

void inventory_discard_damaged(const Inventory *inventory) {
    for (int i = 0; i < inventory->damaged.count; i++) {
        fprintf(stderr, "pcctp: the shard %s is damaged, so its lakes must be done again\n",
                path_name(inventory->damaged.items[i]));
        unlink(inventory->damaged.items[i]);
    }
}

static Status visit_file(const Inventory *inventory, int index, LakeFilter *is_wanted,
                         LakeVisitor *visit, void *context, Error *error) {
    Results *file;
    TRY(results_open_partial(inventory->files.items[index], &file, error));
    Status status = PCCTP_OK;
    for (int lake = 0; lake < file->tables.lakes.count && status == PCCTP_OK; lake++) {
        int number = file->tables.lakes.items[lake].number;
        if (number < inventory->total && inventory->lakes[number].file == index &&
            (!is_wanted || is_wanted(context, number)))
            status = visit(context, file, lake, error);
    }
    results_close(file);
    return status;
}

Status inventory_visit(const Inventory *inventory, LakeFilter *is_wanted, LakeVisitor *visit,
                       void *context, Error *error) {
    bool *is_needed = NEW(bool, inventory->files.count);
    if (!is_needed)
        return FAIL_NO_MEMORY(error);
    for (int number = 0; number < inventory->total; number++) {
        const LakeLocation *lake = &inventory->lakes[number];
        if (lake->done && lake->file < inventory->files.count &&
            (!is_wanted || is_wanted(context, number)))
            is_needed[lake->file] = true;
    }
    Status status = PCCTP_OK;
    for (int i = 0; i < inventory->files.count && status == PCCTP_OK; i++)
        if (is_needed[i])
            status = visit_file(inventory, i, is_wanted, visit, context, error);
    free(is_needed);
    return status;
}
