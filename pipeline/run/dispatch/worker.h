/* The process that does a rank's lakes as ordered, and commits them in shards. It is not the rank
 * itself, so that a crash costs one lake and not the run, and so that rank 0 is free to answer the
 * others while its own lakes are done. */
#pragma once

#include "pipeline/run/compute/job.h"

/* Returns when the socket is closed, or at an ORDER_START, which it leaves to the supervisor. */
void worker_serve(Job *job, int socket);
