/* Keeps a second run off a folder, and tells `status` who is at work there.
 *
 * The kernel's lock ends with its process, so it cannot go stale. Since some shared file systems
 * have no locks, or keep them to one node, a thread of the holder's also writes a heartbeat into
 * the file. Nodes' clocks differ, so a heartbeat is alive if it is seen to change, whatever time it
 * gives. The lock only saves work: finished files are never changed, so two runs that both got in
 * could not damage them. */
#pragma once

#include <pthread.h>

#include "pipeline/run/resume/folder.h"

typedef struct {
    char host[64];
    long pid;
    long beat_at; /* in seconds since 1970 by its own clock; 0 once the holder has let go */
    int ranks;
    int done, total;     /* lakes, those not yet committed included */
    double seconds_left; /* negative while unknown */
} Holder;

typedef struct {
    Holder *items;
    int count;
} Holders;

/* All zeros is not held. It must not move while it is held, and is of no use to a forked child. */
typedef struct {
    bool held;
    int file;
    pthread_t heartbeat;
    pthread_mutex_t mutex; /* over `held` and `holder` */
    pthread_cond_t released;
    Holder holder;
} Lock;

/* Makes the folder if need be. Fails if a live run has the same lakes; waits out a dead one. */
Status lock_take(const Folder *folder, int ranks, Lock *lock, Error *error);

/* For the next heartbeat to tell. */
void lock_note_progress(Lock *lock, int done, int total, double seconds_left);
void lock_release(Lock *lock);

/* In another process than the holder's: returns once it has let go or died. */
void lock_await_release(const Folder *folder);

/* The live runs of a folder, kept in `arena`. Disturbs nothing, but may watch for some seconds. */
Status lock_find_holders(const Folder *folder, Arena *arena, Holders *holders, Error *error);
