/* What one process of a run has fetched or decoded, kept as files for all of them while it lasts.
 * Any entry may be missing, so a failure here only costs time. There is one set for the process, as
 * there is one cache in GDAL; until it is opened it holds nothing and takes nothing. */
#pragma once

#include "base/key_lock.h"
#include "base/text.h"

typedef struct {
    const char *folder;
    const char
        *owner; /* processes of one owner share entries, and those of any owner share locks */
    double budget_mib; /* past which this process removes its oldest entries */
    double patience_s; /* the longest wait for an entry that another is making */
} Sharing;

/* Call it before there are threads; the strings must last. Gives key_locks_share's answer. */
bool shared_files_open(Sharing wanted);
bool shared_files_are_open(void);

/* Waits for whoever is making the entry, and keeps others waiting until the lock is released. */
KeyLock shared_file_claim(uint64_t key);

/* Both are false unless the entry exists and holds all that is asked for. */
bool shared_file_read(uint64_t key, size_t offset, void *bytes, size_t size);
bool shared_file_load(uint64_t key, Text *out);

typedef enum { SHARE_WITHIN_BUDGET, SHARE_TO_THE_END } ShareLife;

void shared_file_write(uint64_t key, const void *bytes, size_t size, ShareLife life);
void shared_file_remove(uint64_t key);

/* Removes one owner's entries. NULL removes everyone's, the locks, and the folder if it is empty.
 */
void shared_files_clear(const char *folder, const char *owner);
