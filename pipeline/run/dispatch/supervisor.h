/* The process that does a rank's lakes and writes its shards.
 *
 * It is not the rank itself but a grandchild, so that a crash costs one lake and not the run, and
 * so that rank 0 is free to answer the others while its own lakes are done. Between the two stands
 * a keeper that does nothing but start workers. It is forked before MPI starts, because a fork
 * after that is unsafe on some fabrics. */
#pragma once

#include <sys/types.h>

#include "pipeline/run/dispatch/messages.h"
#include "pipeline/run/resume/folder.h"

typedef struct {
    pid_t keeper;
    int socket; /* takes Orders and gives Notices; -1 once it is closed */
} Worker;

/* End the worker whatever the result. */
Status worker_prepare(Job *job, const Folder *folder, Worker *worker, Error *error);

/* Sends any order but ORDER_QUIT. */
void worker_order(Worker *worker, const Order *order);

/* Waits up to `timeout_s`, or until a signal. A keeper that has gone gives one NOTICE_FAILED. */
bool worker_listen(Worker *worker, double timeout_s, Notice *notice);

/* Waits until its processes have gone. A second call does nothing. */
void worker_end(Worker *worker);
