#include "base/destination.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
