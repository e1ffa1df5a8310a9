#include "geo/tree.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include "base/file.h"
#include "geo/gdal.h"

enum { MOST_DEPTH = 24 };

typedef struct {
    bool (*is_whole)(const char *folder);
    Arena *arena;
    Tree *tree;
} Walk;

bool path_has_extension(const char *path, const char *extensions) {
    const char *dot = strrchr(path, '.');
    while (dot && *extensions) {
        size_t length = strcspn(extensions, "|");
        if (strlen(dot + 1) == length && strncasecmp(dot + 1, extensions, length) == 0)
            return true;
        extensions += length + (extensions[length] == '|');
    }
    return false;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static Status visit(const Walk *walk, const char *path, int depth, Error *error);

static Status visit_folder(const Walk *walk, const char *path, int depth, Error *error) {
    if (depth > MOST_DEPTH)
        return FAIL(error, PCCTP_OVER_LIMIT, "folders are nested more than %d deep at %s",
                    MOST_DEPTH, path);
    if (!gdal_path_is_virtual(path) && access(path, R_OK | X_OK) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path, strerror(errno));
    char **names = VSIReadDir(path);
    int count = CSLCount(names);
    if (count > 0)
        qsort(names, (size_t)count, sizeof *names, compare_names);
    Status status = PCCTP_OK;
    for (int i = 0; i < count && status == PCCTP_OK; i++) {
        if (names[i][0] == '.' || strcmp(names[i], "__MACOSX") == 0)
            continue;
        const char *child = arena_format(walk->arena, "%s/%s", path, names[i]);
        status = child ? visit(walk, child, depth + 1, error) : FAIL_NO_MEMORY(error);
    }
    CSLDestroy(names);
    return status;
}

/* A broken link is listed like a file, for whoever opens it to report. */
static Status visit(const Walk *walk, const char *path, int depth, Error *error) {
    VSIStatBufL info = {0};
    bool found = VSIStatL(path, &info) == 0;
    if (!found && depth == 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path,
                    strerror(gdal_path_is_virtual(path) ? ENOENT : errno));
    if (found && VSI_ISDIR(info.st_mode) && !(walk->is_whole && walk->is_whole(path)))
        return visit_folder(walk, path, depth, error);
    int64_t modified_ns = (int64_t)((uint64_t)info.st_mtime * 1000000000 + info.st_mtim.tv_nsec);
    if (!ARRAY_PUSH(walk->tree,
                    (TreeFile){path, info.st_size, modified_ns, VSI_ISDIR(info.st_mode)}))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

Status tree_list(const char *path, bool (*is_whole)(const char *folder), Arena *arena, Tree *tree,
                 Error *error) {
    gdal_start();
    char *root = arena_format(arena, "%s", path);
    if (!root)
        return FAIL_NO_MEMORY(error);
    for (size_t length = strlen(root); length > 1 && root[length - 1] == '/';)
        root[--length] = '\0';
    return visit(&(Walk){is_whole, arena, tree}, root, 0, error);
}

Status tree_list_zip(const char *path, bool (*is_whole)(const char *folder), Arena *arena,
                     Tree *tree, Error *error) {
    gdal_start();
    const char *root = arena_format(arena, "/vsizip/%s", path);
    if (!root)
        return FAIL_NO_MEMORY(error);
    if (is_whole && is_whole(root))
        return ARRAY_PUSH(tree, (TreeFile){.path = root, .is_folder = true})
                   ? PCCTP_OK
                   : FAIL_NO_MEMORY(error);
    int count_before = tree->count;
    TRY(visit_folder(&(Walk){is_whole, arena, tree}, root, 0, error));
    if (tree->count == count_before)
        return FAIL(error, PCCTP_IO_FAILED, "%s is an empty or damaged zip, or is cut short", path);
    return PCCTP_OK;
}

Status tree_read(const char *path, size_t limit_bytes, Text *out, Error *error) {
    if (!gdal_path_is_virtual(path))
        return file_read(path, limit_bytes, out, error);
    GByte *bytes;
    vsi_l_offset size;
    if (!VSIIngestFile(NULL, path, &bytes, &size, (GIntBig)limit_bytes))
        return FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot read %s", path);
    text_add_bytes(out, bytes, size);
    VSIFree(bytes);
    return text_status(out, error);
}
