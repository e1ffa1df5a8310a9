#include "pipeline/run/resume/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/signals.h"

enum { BEAT_S = 2, STALE_S = 15, RECORD_BYTES = 192, RETRY_MICROSECONDS = 100000 };

/* A process that has just been killed may take a moment to go. */
static const double dying_s = 2;

typedef enum { LOCK_FREE, LOCK_BEATING, LOCK_LOCKED } LockState;

static void write_holder(const Lock *lock) {
    const Holder *holder = &lock->holder;
    char line[RECORD_BYTES], record[RECORD_BYTES + 2];
    snprintf(line, sizeof line, "%s %ld %ld %d %d %d %.0f", holder->host, holder->pid,
             holder->beat_at, holder->ranks, holder->done, holder->total, holder->seconds_left);
    int length = snprintf(record, sizeof record, "%-*s\n", RECORD_BYTES, line);
    /* A full disk is reported by those who have results to write. Other nodes see what is flushed.
     */
    if (pwrite(lock->file, record, (size_t)length, 0) == length)
        sync_file_range(lock->file, 0, 0, SYNC_FILE_RANGE_WRITE);
}

static void read_holder(int file, Holder *holder) {
    char record[RECORD_BYTES + 1] = "";
    Holder read = {.seconds_left = -1};
    bool whole = pread(file, record, RECORD_BYTES, 0) > 0 &&
                 sscanf(record, "%63s %ld %ld %d %d %d %lf", read.host, &read.pid, &read.beat_at,
                        &read.ranks, &read.done, &read.total, &read.seconds_left) == 7;
    *holder = whole ? read : (Holder){.host = "unknown", .seconds_left = -1};
}

static void name_host(char *host, size_t size) {
    memset(host, 0, size);
    if (gethostname(host, size - 1) != 0 || !*host)
        snprintf(host, size, "unknown");
}

static LockState inspect(int file, Holder *holder) {
    struct flock range = {.l_type = F_WRLCK};
    bool has_locks = fcntl(file, F_OFD_GETLK, &range) == 0;
    read_holder(file, holder);
    if (has_locks && range.l_type != F_UNLCK)
        return LOCK_LOCKED;
    char host[sizeof holder->host];
    name_host(host, sizeof host);
    if (has_locks && strcmp(host, holder->host) == 0)
        return LOCK_FREE;
    return holder->beat_at > time(NULL) - STALE_S ? LOCK_BEATING : LOCK_FREE;
}

/* Opened afresh each time, which is when NFS looks for changes. */
static LockState inspect_path(const char *path, Holder *holder) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return LOCK_FREE;
    LockState state = inspect(file, holder);
    close(file);
    return state;
}

bool lock_is_held(const char *path, Holder *holder) {
    return inspect_path(path, holder) != LOCK_FREE;
}

static Status in_use(const Folder *folder, const Holder *holder, Error *error) {
    return FAIL(error, PCCTP_BAD_INPUT, "%s is in use by another run (process %ld on %s)",
                folder->path, holder->pid, holder->host);
}

/* A heartbeat is alive if it moves, whatever the other node's clock says. */
static Status wait_until_free(const Folder *folder, const char *path, Error *error) {
    Holder first = {0}, holder;
    double began = clock_seconds();
    for (LockState state = inspect_path(path, &first); state != LOCK_FREE;) {
        if (signals_stop_asked())
            return PCCTP_STOPPED;
        usleep(RETRY_MICROSECONDS);
        state = inspect_path(path, &holder);
        double waited_s = clock_seconds() - began;
        if (state == LOCK_LOCKED ? waited_s > dying_s
                                 : state == LOCK_BEATING && holder.beat_at != first.beat_at)
            return in_use(folder, &holder, error);
        if (waited_s > STALE_S)
            break;
    }
    return PCCTP_OK;
}

static Status take_own(const Folder *folder, const char *path, Lock *lock, Error *error) {
    TRY(wait_until_free(folder, path, error));
    TRY(file_make_folder(folder->work, error));
    lock->file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock->file < 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot write %s: %s", path, strerror(errno));
    if (fcntl(lock->file, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
        (errno == EAGAIN || errno == EACCES)) {
        Holder rival;
        read_holder(lock->file, &rival);
        close(lock->file);
        return in_use(folder, &rival, error);
    }
    lock->held = true;
    lock_beat(lock);
    return PCCTP_OK;
}

static Status take(const Folder *folder, Lock *lock, Arena *arena, Error *error) {
    const char *own = arena_format(arena, "%s.lock", folder->owned);
    if (!own)
        return FAIL_NO_MEMORY(error);
    TRY(take_own(folder, own, lock, error));
    StringList paths;
    TRY(folder_list_work(folder, WORK_LOCK, arena, &paths, error));
    for (int i = 0; i < paths.count; i++)
        if (strcmp(paths.items[i], own) != 0 && folder_concerns(folder, paths.items[i]))
            TRY(wait_until_free(folder, paths.items[i], error));
    return PCCTP_OK;
}

Status lock_take(const Folder *folder, int ranks, Lock *lock, Error *error) {
    *lock = (Lock){.holder = {.pid = getpid(), .ranks = ranks, .seconds_left = -1}};
    name_host(lock->holder.host, sizeof lock->holder.host);
    Arena arena = {0};
    Status status = take(folder, lock, &arena, error);
    arena_free(&arena);
    if (status != PCCTP_OK)
        lock_release(lock);
    return status;
}

void lock_beat(Lock *lock) {
    long now = time(NULL);
    if (labs(now - lock->holder.beat_at) < BEAT_S)
        return;
    lock->holder.beat_at = now;
    write_holder(lock);
}

void lock_release(Lock *lock) {
    if (!lock->held)
        return;
    lock->holder.beat_at = 0;
    write_holder(lock);
    close(lock->file);
    lock->held = false;
}
