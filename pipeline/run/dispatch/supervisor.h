/* A rank's child, which starts a worker and starts another when that one dies or the next job
 * begins. It is forked before MPI starts, because a fork after that is unsafe on some fabrics. */
#pragma once

#include <sys/types.h>

#include "pipeline/run/dispatch/messages.h"

typedef struct {
    pid_t process;
    int socket; /* takes Orders and gives Notices; -1 once it is closed */
} Supervisor;

/* End it whatever the result. */
Status supervisor_start(JobList jobs, Supervisor *supervisor, Error *error);

/* Sends any order but ORDER_QUIT. */
void supervisor_order(Supervisor *supervisor, const Order *order);

/* Waits up to `timeout_s`, or until a signal. If it has gone, it gives one NOTICE_FAILED. */
bool supervisor_listen(Supervisor *supervisor, double timeout_s, Notice *notice);

/* Waits until it and its worker have gone. A second call does nothing. */
void supervisor_end(Supervisor *supervisor);
