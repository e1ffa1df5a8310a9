/* Keeps a second run off a folder, and tells `status` who is at work there.
 *
 * The kernel's lock ends with its process, so it cannot go stale. Since some shared file systems
 * have no locks, or keep them to one node, the holder also writes a heartbeat into the file. The
 * lock only saves work: finished files are never changed, so two runs that both got in could not
 * damage them. */
#pragma once

#include "pipeline/run/resume/folder.h"

typedef struct {
    char host[64];
    long pid;
    long beat_at; /* in seconds since 1970; 0 once the holder has let go */
    int ranks;
    int done, total;     /* lakes, those not yet committed included */
    double seconds_left; /* negative while unknown */
} Holder;

/* All zeros is not held. */
typedef struct {
    bool held;
    int file;
    Holder holder; /* the caller may update its counts */
} Lock;

/* Makes the folder if need be. Fails if a live run has the same lakes; waits out a dead one. */
Status lock_take(const Folder *folder, int ranks, Lock *lock, Error *error);

/* Call it often: it writes every few seconds. */
void lock_beat(Lock *lock);
void lock_release(Lock *lock);

/* Whether a run seems to hold that lock file, and which. Disturbs nothing. */
bool lock_is_held(const char *path, Holder *holder);
