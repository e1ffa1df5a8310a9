/* The life of one worker process: it does lakes as ordered, and commits them in shards. */
#pragma once

#include "pipeline/run/compute/job.h"
#include "pipeline/run/resume/folder.h"

/* Returns when the socket is closed. */
void shift_serve(Job *job, const Folder *folder, int socket);
