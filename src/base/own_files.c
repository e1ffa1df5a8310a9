#include "base/own_files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/checksum.h"
#include "base/destination.h"
#include "base/file.h"

#define LIST_NAME ".pcctp-files"

/* Copying a folder gives its files new times, in any order. */
enum { COPYING_S = 2, MOST_LIST_BYTES = 64 << 20 };

typedef enum { FOUND_NOTHING, FOUND_OURS, FOUND_EDITED, FOUND_FOREIGN } Found;

typedef struct {
    char text[PATH_MAX];
} Path;

typedef struct {
    char text[sizeof(ChecksumText) + NAME_MAX];
} Entry;

static Status path_of(const OwnFiles *own, const char *name, Path *path, Error *error) {
    if (snprintf(path->text, sizeof path->text, "%s/%s", own->folder, name) < PATH_MAX)
        return PCCTP_OK;
    return FAIL(error, PCCTP_IO_FAILED, "cannot write %s: %s", name, strerror(ENAMETOOLONG));
}

static Entry entry_for(const char *name, Checksum checksum) {
    Entry entry;
    snprintf(entry.text, sizeof entry.text, "%s: %s\n", name, checksum_text(checksum).text);
    return entry;
}

static bool is_listed(const OwnFiles *own, const Entry *entry) {
    return memmem(text_string(&own->list), own->list.length, entry->text, strlen(entry->text));
}

/* Sets `entry` where the file is ours or edited. */
static Found look_at(const OwnFiles *own, const OwnFile *file, const char *path, Entry *entry) {
    if (!destination_is_taken(path))
        return FOUND_NOTHING;
    Checksum checksum = {0};
    if (!file_is_regular(path) || checksum_add_file(&checksum, path, NULL) != PCCTP_OK)
        return FOUND_FOREIGN;
    *entry = entry_for(file->name, checksum);
    if (is_listed(own, entry))
        return FOUND_OURS;
    return file->mark && destination_has_mark(path, file->mark) ? FOUND_EDITED : FOUND_FOREIGN;
}

static bool is_much_newer(const char *path, const char *other) {
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_mtime > b.st_mtime + COPYING_S;
}

static Status check_file(OwnFiles *own, const OwnFile *file, Error *error) {
    Path path, last;
    Entry entry;
    TRY(path_of(own, file->name, &path, error));
    TRY(path_of(own, own->files[own->count - 1].name, &last, error));
    Found found = look_at(own, file, path.text, &entry);
    if (found == FOUND_EDITED && !own->list_is_saved && !file->is_editable &&
        !is_much_newer(path.text, last.text))
        text_add(&own->list, entry.text);
    if (file->is_skipped)
        return PCCTP_OK;
    Path copy = path;
    if (destination_is_taken(dirname(copy.text)))
        TRY(destination_check(path.text, error));
    return found == FOUND_FOREIGN && !own->force ? destination_refuse(path.text, error) : PCCTP_OK;
}

Status own_files_open(OwnFiles *own, Error *error) {
    Path list;
    TRY(path_of(own, LIST_NAME, &list, error));
    own->list_is_saved = file_exists(list.text);
    if (own->list_is_saved)
        TRY(file_read(list.text, MOST_LIST_BYTES, &own->list, error));
    for (int i = 0; i < own->count; i++)
        TRY(check_file(own, &own->files[i], error));
    return text_status(&own->list, error);
}

/* Not flushed: a line that a power cut loses only makes its file look edited. */
static Status append(const char *path, const Entry *entry, Error *error) {
    FILE *file = fopen(path, "ae");
    bool written = file && fputs(entry->text, file) >= 0;
    if (file && fclose(file) == 0 && written)
        return PCCTP_OK;
    return FAIL(error, PCCTP_IO_FAILED, "cannot write %s: %s", path, strerror(errno));
}

static Status add_to_list(OwnFiles *own, const Entry *entry, Error *error) {
    Path list;
    TRY(path_of(own, LIST_NAME, &list, error));
    bool is_new = !is_listed(own, entry);
    if (is_new)
        text_add(&own->list, entry->text);
    if (own->list_is_saved)
        return is_new ? append(list.text, entry, error) : PCCTP_OK;
    TRY(file_write_text(list.text, &own->list, error));
    own->list_is_saved = true;
    return PCCTP_OK;
}

static Status set_aside(const char *path, Error *error) {
    const char *extension = strrchr(path, '.');
    Text aside = {0};
    for (int copy = 1; copy == 1 || destination_is_taken(text_string(&aside)); copy++) {
        text_clear(&aside);
        text_format(&aside, "%.*s.edited-%d%s", (int)(extension - path), path, copy, extension);
    }
    Status status = text_status(&aside, error);
    if (status == PCCTP_OK && rename(path, aside.data) != 0)
        status = FAIL(error, PCCTP_IO_FAILED, "cannot rename %s: %s", path, strerror(errno));
    if (status == PCCTP_OK)
        fprintf(stderr, "pcctp: %s may have been edited, and is kept as %s\n", path, aside.data);
    text_free(&aside);
    return status;
}

Status own_files_write(OwnFiles *own, const char *name, const void *bytes, size_t size,
                       Error *error) {
    const OwnFile *file = own->files, *end = own->files + own->count;
    while (file < end && strcmp(file->name, name) != 0)
        file++;
    if (file == end)
        return FAIL(error, PCCTP_BUG, "%s is not among the files to write", name);
    Path path;
    TRY(path_of(own, name, &path, error));
    Checksum checksum = {0};
    checksum_add(&checksum, bytes, size);
    Entry fresh = entry_for(name, checksum), old = {""};
    Found found = look_at(own, file, path.text, &old);
    if (found == FOUND_FOREIGN && !own->force)
        return destination_refuse(path.text, error);

    Path copy = path;
    const char *folder = dirname(copy.text);
    TRY(file_make_folder(folder, error));
    file_remove_abandoned(folder, strrchr(path.text, '/') + 1);
    TRY(add_to_list(own, &fresh, error));
    /* A file that is already right only gets a new time, which spares a wait for the disk. */
    bool is_right = strcmp(old.text, fresh.text) == 0;
    if (is_right && utimensat(AT_FDCWD, path.text, NULL, 0) == 0)
        return PCCTP_OK;
    if (found == FOUND_EDITED && !is_right)
        TRY(set_aside(path.text, error));
    return file_write(path.text, bytes, size, error);
}

void own_files_close(OwnFiles *own) {
    text_free(&own->list);
}
