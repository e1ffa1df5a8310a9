/* Copies a run's shards into results.h5, most of them while the other lakes are still being done.
 *
 * It copies, as a virtual dataset whose source has gone would read as zeros, with no error. The
 * copy has a temporary name until it is whole, and the shards stay until then, so a kill at any
 * moment loses only the copying. */
#pragma once

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "pipeline/run/resume/inventory.h"
#include "store/results_writer.h"

typedef struct {
    const Folder *folder;
    const RunHeader *header;
    Inventory inventory; /* the thread's, while it runs */
    ResultsWriter *writer;
    bool *is_copied; /* by lake */
    bool has_thread;
    pthread_t thread;
    sem_t news;
    atomic_bool is_asked_back;
} Merger;

/* Takes the folder's inventory, and discards its damaged shards. The caller holds its lock. Close
 * the merger whatever the result. */
Status merger_open(const Folder *folder, const RunHeader *header, Merger *merger, Error *error);
void merger_close(Merger *merger);

/* Starts a thread that copies what is committed. HDF5 is that thread's until the merger is finished
 * or closed. If it cannot start or fails, merger_finish does the work and meets the cause again. */
void merger_start(Merger *merger);

/* Tells the thread, if there is one, that a shard may have been committed. */
void merger_wake(Merger *merger);

/* Copies the rest, commits results.h5 and removes the shards. If lakes are missing it fails with
 * `if_unfinished`. */
Status merger_finish(Merger *merger, Status if_unfinished, Error *error);
