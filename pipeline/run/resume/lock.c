#include "pipeline/run/resume/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/signals.h"
#include "base/thread.h"

enum { BEAT_S = 1, RECORD_BYTES = 192, RETRY_MICROSECONDS = 100000, AWAIT_MICROSECONDS = 400000 };

typedef struct {
    double dying_s;  /* a process that has just been killed may take a moment to let go */
    double silent_s; /* a heartbeat that stands still for so long is dead */
} Patience;

/* pcctp 0.1.0 beats every 2 s. A mistake costs a run more than it costs someone who only asks. */
static const Patience to_take = {2, 15}, to_ask = {0, 5};

typedef enum { LOCK_UNSURE, LOCK_FREE, LOCK_ABANDONED, LOCK_HELD } Verdict;

typedef struct {
    const char *path;
    Holder holder; /* as last seen */
    Verdict verdict;
} Watch;

typedef struct {
    Watch *items;
    int count;
} Watches;

static void write_holder(int file, const Holder *holder) {
    char line[RECORD_BYTES], record[RECORD_BYTES + 2];
    snprintf(line, sizeof line, "%s %ld %ld %d %d %d %.0f", holder->host, holder->pid,
             holder->beat_at, holder->ranks, holder->done, holder->total, holder->seconds_left);
    int length = snprintf(record, sizeof record, "%-*s\n", RECORD_BYTES, line);
    /* A full disk is reported by those who have results to write. Other nodes see what is flushed.
     */
    if (pwrite(file, record, (size_t)length, 0) == length)
        sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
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

/* Opens the file afresh each time, which is when NFS looks for changes. */
static Verdict look(Watch *watch, Patience patience, double waited_s) {
    int file = open(watch->path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return LOCK_FREE;
    Holder *holder = &watch->holder;
    long last_beat = holder->beat_at;
    struct flock range = {.l_type = F_WRLCK};
    bool has_locks = fcntl(file, F_OFD_GETLK, &range) == 0;
    read_holder(file, holder);
    close(file);

    if (has_locks && range.l_type != F_UNLCK)
        return waited_s >= patience.dying_s ? LOCK_HELD : LOCK_UNSURE;
    char host[sizeof holder->host];
    name_host(host, sizeof host);
    if (holder->beat_at == 0 || (has_locks && strcmp(host, holder->host) == 0))
        return LOCK_FREE;
    if (last_beat != 0 && holder->beat_at != last_beat)
        return LOCK_HELD;
    return waited_s > patience.silent_s ? LOCK_ABANDONED : LOCK_UNSURE;
}

/* All at once, so that the locks of a dead job array cost one wait between them. */
static Status watch_all(Watches watches, Patience patience) {
    for (double began = clock_seconds(); !signals_stop_asked(); usleep(RETRY_MICROSECONDS)) {
        double waited_s = clock_seconds() - began;
        int unsure = 0;
        for (int i = 0; i < watches.count; i++) {
            Watch *watch = &watches.items[i];
            if (watch->verdict == LOCK_UNSURE)
                watch->verdict = look(watch, patience, waited_s);
            unsure += watch->verdict == LOCK_UNSURE;
        }
        if (unsure == 0)
            return PCCTP_OK;
    }
    return PCCTP_STOPPED;
}

/* Gives a verdict on each lock over the folder's lakes, but for `except`. */
static Status judge_locks(const Folder *folder, const char *except, Patience patience, Arena *arena,
                          Watches *watches, Error *error) {
    StringList paths;
    TRY(folder_list_work(folder, WORK_LOCK, arena, &paths, error));
    *watches = (Watches){.items = ARENA_NEW(arena, Watch, paths.count)};
    if (!watches->items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < paths.count; i++)
        if (strcmp(paths.items[i], except) != 0 && folder_concerns(folder, paths.items[i]))
            watches->items[watches->count++] = (Watch){.path = paths.items[i]};
    return watch_all(*watches, patience);
}

Status lock_find_holders(const Folder *folder, Arena *arena, Holders *holders, Error *error) {
    Watches watches;
    TRY(judge_locks(folder, "", to_ask, arena, &watches, error));
    *holders = (Holders){.items = ARENA_NEW(arena, Holder, watches.count)};
    if (!holders->items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < watches.count; i++)
        if (watches.items[i].verdict == LOCK_HELD)
            holders->items[holders->count++] = watches.items[i].holder;
    return PCCTP_OK;
}

static const char *own_path(const Folder *folder, Arena *arena) {
    return arena_format(arena, "%s.lock", folder->owned);
}

/* Looks seldom, since a thousand ranks may be at it. */
void lock_await_release(const Folder *folder) {
    Arena arena = {0};
    Watch watch = {.path = own_path(folder, &arena)};
    for (double held_at = clock_seconds(); watch.path; usleep(AWAIT_MICROSECONDS)) {
        Verdict verdict = look(&watch, (Patience){0, to_take.silent_s}, clock_seconds() - held_at);
        if (verdict == LOCK_HELD)
            held_at = clock_seconds();
        else if (verdict != LOCK_UNSURE)
            break;
    }
    arena_free(&arena);
}

static Status in_use(const Folder *folder, const Holder *holder, Error *error) {
    return FAIL(error, PCCTP_BAD_INPUT, "%s is in use by another run (process %ld on %s)",
                folder->path, holder->pid, holder->host);
}

static void let_go(int file, Holder holder) {
    holder.beat_at = 0;
    write_holder(file, &holder);
    close(file);
}

/* Lets go on behalf of the dead, so that nobody has to wait for them again. */
static Status check_no_rival(const Folder *folder, const char *except, Arena *arena, Error *error) {
    Watches watches;
    TRY(judge_locks(folder, except, to_take, arena, &watches, error));
    for (int i = 0; i < watches.count; i++) {
        const Watch *watch = &watches.items[i];
        if (watch->verdict == LOCK_HELD)
            return in_use(folder, &watch->holder, error);
        int file = watch->verdict == LOCK_ABANDONED ? open(watch->path, O_WRONLY | O_CLOEXEC) : -1;
        if (file >= 0)
            let_go(file, watch->holder);
    }
    return PCCTP_OK;
}

/* Writes outside the mutex: a slow disk must not hold up the handing out of lakes. */
static void *beat(void *context) {
    Lock *lock = context;
    pthread_mutex_lock(&lock->mutex);
    while (lock->held) {
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec += BEAT_S;
        pthread_cond_timedwait(&lock->released, &lock->mutex, &next);
        Holder holder = lock->holder;
        pthread_mutex_unlock(&lock->mutex);
        holder.beat_at = time(NULL);
        write_holder(lock->file, &holder);
        pthread_mutex_lock(&lock->mutex);
    }
    pthread_mutex_unlock(&lock->mutex);
    return NULL;
}

/* The thread takes no signal, calls no MPI, and holds nothing that a forked child could need. */
static Status start_heartbeat(Lock *lock, Error *error) {
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&lock->released, &steady);
    pthread_condattr_destroy(&steady);
    write_holder(lock->file, &lock->holder);
    lock->held = true;

    int cause = thread_start(&lock->heartbeat, NULL, beat, lock);
    if (cause == 0)
        return PCCTP_OK;
    lock->held = false;
    let_go(lock->file, lock->holder);
    return FAIL(error, PCCTP_NO_MEMORY, "cannot start a thread: %s", strerror(cause));
}

static Status take_own(const Folder *folder, const char *path, Lock *lock, Error *error) {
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
    lock->holder.beat_at = time(NULL);
    return start_heartbeat(lock, error);
}

/* The second look finds a rival that came, under another file, at the same moment. */
static Status take(const Folder *folder, Lock *lock, Arena *arena, Error *error) {
    const char *own = own_path(folder, arena);
    if (!own)
        return FAIL_NO_MEMORY(error);
    TRY(check_no_rival(folder, "", arena, error));
    TRY(take_own(folder, own, lock, error));
    return check_no_rival(folder, own, arena, error);
}

Status lock_take(const Folder *folder, int ranks, Lock *lock, Error *error) {
    *lock = (Lock){.mutex = PTHREAD_MUTEX_INITIALIZER,
                   .holder = {.pid = getpid(), .ranks = ranks, .seconds_left = -1}};
    name_host(lock->holder.host, sizeof lock->holder.host);
    Arena arena = {0};
    Status status = take(folder, lock, &arena, error);
    arena_free(&arena);
    if (status != PCCTP_OK)
        lock_release(lock);
    return status;
}

void lock_note_progress(Lock *lock, int done, int total, double seconds_left) {
    pthread_mutex_lock(&lock->mutex);
    lock->holder.done = done;
    lock->holder.total = total;
    lock->holder.seconds_left = seconds_left;
    pthread_mutex_unlock(&lock->mutex);
}

void lock_release(Lock *lock) {
    if (!lock->held)
        return;
    pthread_mutex_lock(&lock->mutex);
    lock->held = false;
    pthread_cond_signal(&lock->released);
    pthread_mutex_unlock(&lock->mutex);
    pthread_join(lock->heartbeat, NULL);
    pthread_cond_destroy(&lock->released);
    let_go(lock->file, lock->holder);
}
