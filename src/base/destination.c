#include "base/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

Status destination_check(const char *path, Error *error) {
    struct stat info;
    int cause = stat(path, &info) == 0 ? 0 : errno;
    if (cause == 0 && !S_ISREG(info.st_mode)) {
        cause = S_ISDIR(info.st_mode) ? EISDIR : 0; /* a device or a pipe is written in place */
    } else if (cause == 0 || cause == ENOENT) {
        char *copy = strdup(path);
        if (!copy)
            return FAIL_NO_MEMORY(error);
        cause = access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
        free(copy);
    }
    return cause ? FAIL(error, PCCTP_IO_FAILED, "cannot write %s: %s", path, strerror(cause))
                 : PCCTP_OK;
}

bool destination_is_taken(const char *path) {
    struct stat info;
    if (stat(path, &info) == 0)
        return !S_ISCHR(info.st_mode) && !S_ISFIFO(info.st_mode) && !S_ISSOCK(info.st_mode);
    return lstat(path, &info) == 0;
}

bool destination_has_mark(const char *path, const char *mark) {
    int file = file_is_regular(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return false;
    char start[4096 + 1] = "";
    ssize_t size = read(file, start, sizeof start - 1);
    close(file);
    for (ssize_t i = 0; i < size; i++)
        if (!start[i])
            start[i] = '.';
    return size >= 0 && fnmatch(mark, start, 0) == 0;
}

Status destination_refuse(const char *path, Error *error) {
    return FAIL(error, PCCTP_BAD_INPUT,
                "%s exists and is not pcctp's; move it, or add --force to replace it", path);
}
