#include "base/key_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

/* A key is one byte of this file, and each lock opens it anew: Linux ties an "open file
 * description" lock to the opening and not to the process. */
static char lock_file[PATH_MAX];

static void make_private_file(void) {
    if (!*lock_file)
        snprintf(lock_file, sizeof lock_file, "/proc/self/fd/%d",
                 memfd_create("pcctp-locks", MFD_CLOEXEC));
}

static KeyLock open_lock(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_private_file);
    int file = open(lock_file, O_RDWR | O_CLOEXEC);
    return (KeyLock){file >= 0, file};
}

static struct flock byte_at(uint64_t key, int place, short type) {
    return (struct flock){.l_type = type, .l_start = (off_t)(key >> 2) + place, .l_len = 1};
}

static bool set(int file, struct flock range) {
    return fcntl(file, F_OFD_SETLK, &range) == 0;
}

bool key_locks_share(const char *path) {
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    bool works = file >= 0 && set(file, byte_at(UINT64_MAX, 0, F_RDLCK));
    if (file >= 0)
        close(file);
    if (works)
        snprintf(lock_file, sizeof lock_file, "%s", path);
    return works;
}

int key_lock_try(KeyLock *lock, uint64_t key, int count) {
    *lock = open_lock();
    for (int place = 0; place < count; place++) {
        if (lock->is_open && set(lock->file, byte_at(key, place, F_WRLCK)))
            return place;
        if (!lock->is_open || (errno != EAGAIN && errno != EACCES))
            return count;
    }
    key_lock_release(lock);
    return -1;
}

void key_lock_join(KeyLock *lock, uint64_t key) {
    *lock = open_lock();
    if (lock->is_open)
        set(lock->file, byte_at(key, 0, F_RDLCK));
}

bool key_is_locked(uint64_t key) {
    KeyLock lock = open_lock();
    struct flock range = byte_at(key, 0, F_WRLCK);
    bool locked =
        lock.is_open && fcntl(lock.file, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
    key_lock_release(&lock);
    return locked;
}

void key_lock_release(KeyLock *lock) {
    if (lock->is_open)
        close(lock->file);
    *lock = (KeyLock){0};
}

void key_lock_nap(double *waited_s) {
    const double shortest_s = 0.002, longest_s = 0.1, share = 0.1;
    double nap_s = fmin(fmax(share * *waited_s, shortest_s), longest_s);
    usleep((useconds_t)(nap_s * 1e6));
    *waited_s += nap_s;
}
