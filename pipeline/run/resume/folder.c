#include "pipeline/run/resume/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/shared_files.h"
#include "store/results.h"

#define NUMBER "+([0-9])"
#define OWNER "@(all|" NUMBER "of" NUMBER ")"
#define FOUR_HEX "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"

enum { MOST_PARTS = 100000 };

/* As ksh patterns. */
static const char *const work_names[] = {
    [WORK_LOCK] = OWNER ".lock",
    [WORK_ATTEMPTS] = OWNER ".attempts",
    [WORK_SHARD] = OWNER "." NUMBER "." FOUR_HEX FOUR_HEX SHARD_SUFFIX,
    [WORK_PARTIAL] = OWNER ".*-" NUMBER ".partial",
};

Status part_parse(const char *text, Part *part, Error *error) {
    *part = (Part){0};
    if (!text)
        return PCCTP_OK;
    char *end;
    long index = strtol(text, &end, 10);
    long count = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || index < 1 || index > count || count > MOST_PARTS)
        return FAIL(error, PCCTP_BAD_USAGE, "--part takes I/N with 1 <= I <= N <= %d, not '%s'",
                    MOST_PARTS, text);
    *part = (Part){(int)index, (int)count};
    return PCCTP_OK;
}

Status folder_init(Folder *folder, const char *path, Part part, Error *error) {
    *folder = (Folder){.part = part};
    if (!*path)
        return FAIL(error, PCCTP_BAD_USAGE, "the name of the run's folder is empty");
    Arena *strings = &folder->strings;
    folder->path = arena_format(strings, "%s", path);
    folder->results = arena_format(strings, "%s/" RESULTS_FILE_NAME, path);
    folder->work = arena_format(strings, "%s/work", path);
    folder->manifest = arena_format(strings, "%s/work/plan.h5", path);
    folder->shared = arena_format(strings, "%s/work/shared", path);
    folder->owned = part.count
                        ? arena_format(strings, "%s/work/%dof%d", path, part.index, part.count)
                        : arena_format(strings, "%s/work/all", path);
    bool made = folder->path && folder->results && folder->work && folder->manifest &&
                folder->shared && folder->owned;
    return made ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void folder_free(Folder *folder) {
    arena_free(&folder->strings);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static int by_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool is_wanted(const char *name, const char *suffix) {
    size_t length = strlen(name);
    return name[0] != '.' && length > strlen(suffix) &&
           strcasecmp(name + length - strlen(suffix), suffix) == 0;
}

Status folder_list(const char *path, const char *suffix, Arena *arena, StringList *paths,
                   Error *error) {
    *paths = (StringList){0};
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, by_bytes);
    if (count < 0 && errno == ENOENT)
        return PCCTP_OK;
    if (count < 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path, strerror(errno));
    paths->items = ARENA_NEW(arena, const char *, count);
    bool listed = paths->items != NULL;
    for (int i = 0; i < count; i++) {
        if (listed && is_wanted(entries[i]->d_name, suffix)) {
            paths->items[paths->count] = arena_format(arena, "%s/%s", path, entries[i]->d_name);
            listed = paths->items[paths->count++] != NULL;
        }
        free(entries[i]);
    }
    free(entries);
    return listed ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status folder_list_work(const Folder *folder, WorkFile kind, Arena *arena, StringList *paths,
                        Error *error) {
    TRY(folder_list(folder->work, strrchr(work_names[kind], '.'), arena, paths, error));
    int kept = 0;
    for (int i = 0; i < paths->count; i++)
        if (fnmatch(work_names[kind], path_name(paths->items[i]), FNM_EXTMATCH) == 0)
            paths->items[kept++] = paths->items[i];
    paths->count = kept;
    return PCCTP_OK;
}

static Part owner_of(const char *path) {
    char *end;
    long index = strtol(path_name(path), &end, 10);
    return strncmp(end, "of", 2) == 0 ? (Part){(int)index, (int)strtol(end + 2, NULL, 10)}
                                      : (Part){0};
}

bool folder_concerns(const Folder *folder, const char *path) {
    Part owner = owner_of(path);
    return owner.count != folder->part.count || owner.index == folder->part.index;
}

static void remove_owned(const Folder *folder, WorkFile kind) {
    Arena arena = {0};
    StringList paths;
    if (folder_list_work(folder, kind, &arena, &paths, NULL) == PCCTP_OK)
        for (int i = 0; i < paths.count; i++)
            if (!folder->part.count || owner_of(paths.items[i]).index == folder->part.index)
                unlink(paths.items[i]);
    arena_free(&arena);
}

void folder_sweep(const Folder *folder) {
    remove_owned(folder, WORK_PARTIAL);
    shared_files_clear(folder->shared, folder->part.count ? path_name(folder->owned) : NULL);
}

void folder_remove_shards(const Folder *folder) {
    remove_owned(folder, WORK_SHARD);
}

void folder_clear_work(const Folder *folder) {
    folder_sweep(folder);
    remove_owned(folder, WORK_ATTEMPTS);
    unlink(folder->manifest);
    remove_owned(folder, WORK_LOCK);
    rmdir(folder->work);
}
