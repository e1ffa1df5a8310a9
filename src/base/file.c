#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/encoding.h"

static Status system_failure(const char *verb, const char *path, Error *error) {
    return FAIL(error, PCCTP_IO_FAILED, "cannot %s %s: %s", verb, path, strerror(errno));
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool file_is_folder(const char *path) {
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

bool file_is_regular(const char *path) {
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

bool file_is_same(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static Status read_stream(gzFile file, const char *path, size_t limit_bytes, Text *out,
                          Error *error) {
    char chunk[16384];
    size_t total = 0;
    text_add(out, "");
    for (int size; (size = gzread(file, chunk, sizeof chunk)) > 0;) {
        total += (size_t)size;
        if (total > limit_bytes)
            return FAIL(error, PCCTP_OVER_LIMIT, "%s: larger than the limit of %g MiB", path,
                        (double)limit_bytes / (1 << 20));
        text_add_bytes(out, chunk, (size_t)size);
    }
    int code;
    gzerror(file, &code);
    if (code == Z_ERRNO)
        return system_failure("read", path, error);
    if (code != Z_OK)
        return FAIL(error, PCCTP_BAD_INPUT, "%s: the gzip data is damaged or cut short", path);
    return text_status(out, error);
}

Status file_read(const char *path, size_t limit_bytes, Text *out, Error *error) {
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return system_failure("read", path, error);
    Status status = read_stream(file, path, limit_bytes, out, error);
    gzclose(file);
    return status;
}

static void unify_line_ends(Text *text) {
    size_t kept = 0;
    for (size_t i = 0; i < text->length; i++) {
        if (text->data[i] != '\r')
            text->data[kept++] = text->data[i];
        else if (text->data[i + 1] != '\n')
            text->data[kept++] = '\n';
    }
    text->length = kept;
    text->data[kept] = '\0';
}

Status file_read_text(const char *path, size_t limit_bytes, Text *out, Error *error) {
    Text raw = {0};
    Status status = file_read(path, limit_bytes, &raw, error);
    if (status == PCCTP_OK) {
        status = encoding_to_utf8(raw.data, raw.length, out, error);
        if (status == PCCTP_OK && encoding_is_doubtful(raw.data, raw.length))
            status =
                FAIL(error, PCCTP_BAD_INPUT, "the encoding is unknown or mixed; save it as UTF-8");
        if (status == PCCTP_OK)
            unify_line_ends(out);
        else
            error_prefix(error, "%s", path);
    }
    text_free(&raw);
    return status;
}

/* Process ids repeat across the nodes that share a file system. */
static void add_temporary_stem(const char *path, Text *stem) {
    char host[64] = "";
    gethostname(host, sizeof host - 1);
    text_format(stem, "%s.%s-", path, host);
}

void file_remove_abandoned(const char *folder, const char *name) {
    Text stem = {0};
    add_temporary_stem(name, &stem);
    DIR *listing = stem.out_of_memory ? NULL : opendir(folder);
    int descriptor = listing ? dirfd(listing) : -1;
    for (const struct dirent *entry; descriptor >= 0 && (entry = readdir(listing));) {
        if (strncmp(entry->d_name, stem.data, stem.length) != 0)
            continue;
        char *rest;
        long writer = strtol(entry->d_name + stem.length, &rest, 10);
        if (writer > 0 && strcmp(rest, ".partial") == 0 && kill((pid_t)writer, 0) != 0 &&
            errno == ESRCH)
            unlinkat(descriptor, entry->d_name, 0);
    }
    if (listing)
        closedir(listing);
    text_free(&stem);
}

Status file_temporary_name(const char *path, Text *temporary, Error *error) {
    add_temporary_stem(path, temporary);
    text_format(temporary, "%ld.partial", (long)getpid());
    return text_status(temporary, error);
}

static bool flush_to_disk(const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool flushed = fsync(descriptor) == 0 || errno == EINVAL;
    return close(descriptor) == 0 && flushed;
}

Status file_commit(const char *temporary, const char *path, Error *error) {
    if (!flush_to_disk(temporary) || rename(temporary, path) != 0) {
        Status status = system_failure("write", path, error);
        unlink(temporary);
        return status;
    }
    /* The new name lasts once its folder is flushed, which not every file system allows. */
    char *copy = strdup(path);
    if (copy)
        flush_to_disk(dirname(copy));
    free(copy);
    return PCCTP_OK;
}

static bool write_all(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wbe");
    if (!file)
        return false;
    bool written = size == 0 || fwrite(bytes, size, 1, file) == 1;
    return fclose(file) == 0 && written;
}

Status file_write(const char *path, const void *bytes, size_t size, Error *error) {
    /* Renaming over a device or a pipe, such as /dev/stdout, would destroy it. */
    struct stat info;
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode))
        return write_all(path, bytes, size) ? PCCTP_OK : system_failure("write", path, error);

    char target[PATH_MAX];
    if (lstat(path, &info) == 0 && S_ISLNK(info.st_mode) && realpath(path, target))
        path = target;
    Text temporary = {0};
    TRY(file_temporary_name(path, &temporary, error));
    Status status;
    if (write_all(temporary.data, bytes, size)) {
        status = file_commit(temporary.data, path, error);
    } else {
        status = system_failure("write", path, error);
        unlink(temporary.data);
    }
    text_free(&temporary);
    return status;
}

Status file_write_text(const char *path, const Text *text, Error *error) {
    TRY(text_status(text, error));
    return file_write(path, text->data, text->length, error);
}

Status file_make_folder(const char *path, Error *error) {
    if (file_is_folder(path))
        return PCCTP_OK;
    char *copy = strdup(path);
    if (!copy)
        return FAIL_NO_MEMORY(error);
    const char *parent = dirname(copy);
    Status status = strcmp(parent, path) == 0 ? PCCTP_OK : file_make_folder(parent, error);
    free(copy);
    if (status == PCCTP_OK && mkdir(path, 0777) != 0 && !(errno == EEXIST && file_is_folder(path)))
        return system_failure("make the folder", path, error);
    return status;
}
