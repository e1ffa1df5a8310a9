#include "pipeline/run/resume/attempts.h"

#include <fcntl.h>
#include <unistd.h>

Attempts attempts_open(const Folder *folder) {
    Text path = {0};
    text_format(&path, "%s.attempts", folder->owned);
    Attempts attempts = {open(text_string(&path), O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
    text_free(&path);
    return attempts;
}

int attempts_get(Attempts attempts, int lake_number) {
    unsigned char count;
    return pread(attempts.file, &count, 1, lake_number) == 1 ? count : 0;
}

void attempts_set(Attempts attempts, int lake_number, int count) {
    ssize_t written = pwrite(attempts.file, &(unsigned char){(unsigned char)count}, 1, lake_number);
    (void)written;
}

void attempts_close(Attempts attempts) {
    if (attempts.file >= 0)
        close(attempts.file);
}
