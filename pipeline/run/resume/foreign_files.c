#include "pipeline/run/resume/foreign_files.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/destination.h"
#include "base/file.h"
#include "store/results.h"

/* Either is empty when it is made, and may be left all zeros by a power cut. */
static const struct {
    WorkFile kind;
    const char *mark;
} marks[] = {
    {WORK_LOCK, "* [0-9]* [0-9]* [0-9]* [0-9]* [0-9]* *[0-9]*\n*"},
    {WORK_ATTEMPTS, "[.\1-\10]*"},
};

static bool is_ours(const char *path, const char *mark) {
    struct stat info;
    if (lstat(path, &info) != 0)
        return true; /* another part has just cleared it away */
    return S_ISREG(info.st_mode) && (info.st_size == 0 || destination_has_mark(path, mark) ||
                                     destination_has_mark(path, "........*"));
}

static Status give_way(const char *path, bool force, Error *error) {
    if (!force)
        return destination_refuse(path, error);
    TRY(destination_check(path, error));
    unlink(path);
    return PCCTP_OK;
}

static bool opens_as_results(const char *path, int *instance_count) {
    Results *results;
    if (!file_is_regular(path) || results_open_partial(path, &results, NULL) != PCCTP_OK)
        return false;
    *instance_count = results->tables.instances.count;
    results_close(results);
    return true;
}

/* A manifest that does not open is ours, damaged, if a run has been at work beside it. */
static Status check_manifest(const Folder *folder, Arena *arena, bool force, Error *error) {
    if (force || !destination_is_taken(folder->manifest) ||
        opens_as_results(folder->manifest, &(int){0}))
        return PCCTP_OK;
    StringList locks, shards;
    TRY(folder_list_work(folder, WORK_LOCK, arena, &locks, error));
    TRY(folder_list_work(folder, WORK_SHARD, arena, &shards, error));
    return locks.count + shards.count > 0 ? PCCTP_OK : destination_refuse(folder->manifest, error);
}

static Status check_all(const Folder *folder, Arena *arena, bool force, Error *error) {
    /* A link to results on a disk that is not mounted. */
    if (destination_is_taken(folder->results) && !file_exists(folder->results) && !force)
        return destination_refuse(folder->results, error);
    for (int i = 0; i < COUNT_OF(marks); i++) {
        StringList paths;
        TRY(folder_list_work(folder, marks[i].kind, arena, &paths, error));
        for (int j = 0; j < paths.count; j++)
            if (folder_concerns(folder, paths.items[j]) && !is_ours(paths.items[j], marks[i].mark))
                TRY(give_way(paths.items[j], force, error));
    }
    return check_manifest(folder, arena, force, error);
}

Status foreign_files_check(const Folder *folder, bool force, Error *error) {
    Arena arena = {0};
    Status status = check_all(folder, &arena, force, error);
    arena_free(&arena);
    return status;
}

Status foreign_files_drop_log(const Folder *folder, bool force, Error *error) {
    if (!destination_is_taken(folder->results))
        return PCCTP_OK;
    int instance_count = 0;
    bool is_results = opens_as_results(folder->results, &instance_count);
    if (instance_count > 0 && !force)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s holds a whole run; move it, or add --force to replace it", folder->results);
    return give_way(folder->results, force || is_results, error);
}
