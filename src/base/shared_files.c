#include "base/shared_files.h"

#include <assert.h>
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/hash.h"

#define LOCKS "pcctp.locks"
#define FOUR_HEX "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"
#define ENTRY_PATTERN "." FOUR_HEX FOUR_HEX FOUR_HEX FOUR_HEX ".shared?(.*.partial)"

/* Left free on the disk, for the results. */
static const double spare_bytes = 1 << 30;

typedef struct {
    uint64_t key;
    size_t size;
} Entry;

static Sharing sharing;

/* The entries that count against this process's budget, from `oldest` on. */
static struct {
    pthread_mutex_t mutex;
    ARRAY(Entry) entries;
    int oldest;
    double bytes;
} written = {.mutex = PTHREAD_MUTEX_INITIALIZER};

typedef struct {
    char text[PATH_MAX];
} Path;

static Path path_of(uint64_t key) {
    Path path;
    snprintf(path.text, sizeof path.text, "%s/%s.%016" PRIx64 ".shared", sharing.folder,
             sharing.owner, key);
    return path;
}

bool shared_files_open(Sharing wanted) {
    if (file_make_folder(wanted.folder, NULL) != PCCTP_OK)
        return false;
    sharing = wanted;
    Path locks;
    snprintf(locks.text, sizeof locks.text, "%s/" LOCKS, wanted.folder);
    return key_locks_share(locks.text);
}

bool shared_files_are_open(void) {
    return sharing.folder;
}

KeyLock shared_file_claim(uint64_t key) {
    KeyLock lock = {0};
    double waited_s = 0;
    while (sharing.folder && waited_s < sharing.patience_s &&
           key_lock_try(&lock, hash_text(key, sharing.owner), 1) < 0)
        key_lock_nap(&waited_s);
    return lock;
}

static int open_entry(uint64_t key) {
    return sharing.folder ? open(path_of(key).text, O_RDONLY | O_CLOEXEC) : -1;
}

bool shared_file_read(uint64_t key, size_t offset, void *bytes, size_t size) {
    int file = open_entry(key);
    if (file < 0)
        return false;
    bool whole = pread(file, bytes, size, (off_t)offset) == (ssize_t)size;
    close(file);
    return whole;
}

bool shared_file_load(uint64_t key, Text *out) {
    int file = open_entry(key);
    if (file < 0)
        return false;
    char part[1 << 14];
    ssize_t size;
    text_clear(out);
    while ((size = read(file, part, sizeof part)) > 0)
        text_add_bytes(out, part, (size_t)size);
    close(file);
    return size == 0 && !out->out_of_memory;
}

void shared_file_remove(uint64_t key) {
    if (sharing.folder)
        unlink(path_of(key).text);
}

static double free_bytes(void) {
    struct statvfs disk;
    return statvfs(sharing.folder, &disk) == 0 ? (double)disk.f_bavail * (double)disk.f_frsize : 0;
}

/* Removes old entries until the new one fits, and counts it. False if it cannot. */
static bool make_room(Entry entry) {
    pthread_mutex_lock(&written.mutex);
    double size = (double)entry.size, room = written.bytes + free_bytes() - spare_bytes;
    if (room > sharing.budget_mib * (1 << 20))
        room = sharing.budget_mib * (1 << 20);
    while (written.bytes + size > room && written.oldest < written.entries.count) {
        Entry old = written.entries.items[written.oldest++];
        shared_file_remove(old.key);
        written.bytes -= (double)old.size;
    }
    bool fits = size <= room && ARRAY_PUSH(&written.entries, entry);
    written.bytes += fits ? size : 0;
    pthread_mutex_unlock(&written.mutex);
    return fits;
}

/* Not flushed, as file_write would: no entry is read after a crash, and most never reach a disk. */
void shared_file_write(uint64_t key, const void *bytes, size_t size, ShareLife life) {
    if (!sharing.folder || (life == SHARE_WITHIN_BUDGET && !make_room((Entry){key, size})))
        return;
    Path path = path_of(key);
    Text temporary = {0};
    int file = file_temporary_name(path.text, &temporary, NULL) == PCCTP_OK
                   ? open(temporary.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                   : -1;
    if (file >= 0) {
        bool whole = write(file, bytes, size) == (ssize_t)size;
        if (close(file) != 0 || !whole || rename(temporary.data, path.text) != 0)
            unlink(temporary.data);
    }
    text_free(&temporary);
}

void shared_files_clear(const char *folder, const char *owner) {
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    int at = dirfd(listing);
    assert(at >= 0);
    char pattern[sizeof ENTRY_PATTERN + NAME_MAX];
    snprintf(pattern, sizeof pattern, "%s" ENTRY_PATTERN, owner ? owner : "+([a-z0-9])");
    for (const struct dirent *file; (file = readdir(listing));)
        if (fnmatch(pattern, file->d_name, FNM_EXTMATCH) == 0)
            unlinkat(at, file->d_name, 0);
    struct stat locks;
    if (!owner && fstatat(at, LOCKS, &locks, 0) == 0 && locks.st_size == 0)
        unlinkat(at, LOCKS, 0);
    closedir(listing);
    if (!owner)
        rmdir(folder);
}
