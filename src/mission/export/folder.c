#include "mission/export/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

static Status cannot_write(const char *folder, const char *name, Error *error) {
    return FAIL(error, PCCTP_IO_FAILED, "cannot write %s/%s: %s", folder, name, strerror(errno));
}

Status folder_open(const char *path, OutputFolder *folder, Error *error) {
    *folder = (OutputFolder){.path = path};
    TRY(file_make_folder(path, error));
    text_format(&folder->staging, "%s/.partial-XXXXXX", path);
    Status status = text_status(&folder->staging, error);
    if (status == PCCTP_OK && !mkdtemp(folder->staging.data))
        status = cannot_write(path, "", error);
    if (status != PCCTP_OK)
        text_free(&folder->staging);
    return status;
}

Status folder_path(OutputFolder *folder, const char *name, const char **path, Error *error) {
    text_clear(&folder->file);
    text_format(&folder->file, "%s/%s", folder->staging.data, name);
    *path = folder->file.data;
    return text_status(&folder->file, error);
}

/* Unlike file_write this leaves flushing to the commit, because a plan may have thousands. */
Status folder_write(OutputFolder *folder, const char *name, const Text *text, Error *error) {
    const char *path;
    TRY(text_status(text, error));
    TRY(folder_path(folder, name, &path, error));
    char *slash = strrchr(folder->file.data, '/');
    *slash = '\0';
    TRY(file_make_folder(path, error));
    *slash = '/';
    FILE *file = fopen(path, "wbe");
    if (!file)
        return cannot_write(folder->path, name, error);
    bool written = fwrite(text_string(text), 1, text->length, file) == text->length;
    return fclose(file) == 0 && written ? PCCTP_OK : cannot_write(folder->path, name, error);
}

static int open_folder(int parent, const char *name) {
    return openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* The names in a folder, taken before any is moved or removed. All zeros if it cannot be read. */
typedef struct {
    struct dirent **entries;
    int count;
} Listing;

static bool list(int folder, Listing *listing) {
    listing->count = scandirat(folder, ".", &listing->entries, is_child, NULL);
    if (listing->count >= 0)
        return true;
    *listing = (Listing){0};
    return false;
}

static void listing_free(Listing *listing) {
    for (int i = 0; i < listing->count; i++)
        free(listing->entries[i]);
    free(listing->entries);
}

static bool remove_matching(int folder, const char *name, const char *pattern) {
    Listing old;
    bool done = list(folder, &old);
    for (int i = 0; done && i < old.count; i++) {
        char path[2 * NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", name, old.entries[i]->d_name);
        if (fnmatch(pattern, path, FNM_EXTMATCH) == 0)
            done = unlinkat(folder, old.entries[i]->d_name, 0) == 0;
    }
    listing_free(&old);
    return done;
}

static bool move_all(int from, int to, const char *stale);

static bool merge_folder(int from, int to, const char *name, const char *stale) {
    int old = open_folder(to, name);
    if (old >= 0 && stale && !remove_matching(old, name, stale)) {
        close(old);
        return false;
    }
    return move_all(open_folder(from, name), old, stale);
}

/* Takes over both descriptors. */
static bool move_all(int from, int to, const char *stale) {
    Listing moved = {0};
    bool done = from >= 0 && to >= 0 && list(from, &moved);
    for (int i = 0; done && i < moved.count; i++) {
        const char *name = moved.entries[i]->d_name;
        done = renameat(from, name, to, name) == 0 ||
               ((errno == ENOTEMPTY || errno == EEXIST) && merge_folder(from, to, name, stale));
    }
    int cause = errno;
    listing_free(&moved);
    close(from);
    close(to);
    errno = cause;
    return done;
}

static Status check_way_is_clear(int from, int to, const char *to_path, Error *error);

static Status check_entry(int from, int to, const char *name, const char *path, Error *error) {
    struct stat fresh, old;
    if (fstatat(from, name, &fresh, 0) != 0 || fstatat(to, name, &old, AT_SYMLINK_NOFOLLOW) != 0)
        return PCCTP_OK;
    if (S_ISDIR(fresh.st_mode) != S_ISDIR(old.st_mode))
        return FAIL(error, PCCTP_BAD_INPUT, "%s is in the way of a %s of that name; move it", path,
                    S_ISDIR(fresh.st_mode) ? "folder" : "file");
    return S_ISDIR(old.st_mode)
               ? check_way_is_clear(open_folder(from, name), open_folder(to, name), path, error)
               : PCCTP_OK;
}

/* Finds what would stop move_all halfway. Takes over both descriptors. */
static Status check_way_is_clear(int from, int to, const char *to_path, Error *error) {
    Listing fresh = {0};
    Status status = from >= 0 && to >= 0 && faccessat(to, ".", W_OK, 0) == 0 && list(from, &fresh)
                        ? PCCTP_OK
                        : cannot_write(to_path, "", error);
    Text path = {0};
    for (int i = 0; status == PCCTP_OK && i < fresh.count; i++) {
        text_clear(&path);
        text_format(&path, "%s/%s", to_path, fresh.entries[i]->d_name);
        status = check_entry(from, to, fresh.entries[i]->d_name, text_string(&path), error);
    }
    text_free(&path);
    listing_free(&fresh);
    close(from);
    close(to);
    return status;
}

Status folder_commit(OutputFolder *folder, const char *stale, Error *error) {
    TRY(check_way_is_clear(open_folder(AT_FDCWD, folder->staging.data),
                           open_folder(AT_FDCWD, folder->path), folder->path, error));
    int staging = open_folder(AT_FDCWD, folder->staging.data);
    if (syncfs(staging) != 0) {
        Status status = cannot_write(folder->path, "", error);
        close(staging);
        return status;
    }
    if (!move_all(staging, open_folder(AT_FDCWD, folder->path), stale))
        return cannot_write(folder->path, "", error);
    return PCCTP_OK;
}

static void remove_tree(int parent, const char *name) {
    int folder = open_folder(parent, name);
    Listing listing = {0};
    if (folder >= 0)
        list(folder, &listing);
    for (int i = 0; i < listing.count; i++)
        remove_tree(folder, listing.entries[i]->d_name);
    listing_free(&listing);
    unlinkat(parent, name, folder >= 0 ? AT_REMOVEDIR : 0);
    if (folder >= 0)
        close(folder);
}

void folder_close(OutputFolder *folder) {
    if (!folder)
        return;
    if (folder->staging.length > 0)
        remove_tree(AT_FDCWD, folder->staging.data);
    text_free(&folder->staging);
    text_free(&folder->file);
}
