/* One job in its folder, from its input to its report, from wherever it last got to. All but
 * run_prepare and run_free are for rank 0. */
#pragma once

#include "pipeline/run/dispatch/ranks.h"

/* Set the first four fields and zero the rest. */
typedef struct {
    Job *job;
    int job_number; /* its place among the supervisor's */
    bool retry, force;
    Folder folder;
    Survey survey;
    Lock lock;
    Failures failures; /* once its lakes are done */
    bool is_finished;  /* as run_check found it */
} Run;

/* Before MPI starts, since it may start processes. Free the run whatever the result. */
Status run_prepare(Run *run, Part part, Error *error);

/* Refuses what run_do_lakes would refuse, and changes nothing on disk. */
Status run_check(Run *run, Error *error);

/* Locks the folder, has the ranks do the lakes that it lacks, and merges them unless it is a part.
 */
Status run_do_lakes(Run *run, Transport *transport, Supervisor *supervisor, Error *error);

/* Between run_do_lakes and run_finish, if other runs come first: lets go of the lock and the tasks.
 */
void run_set_aside(Run *run);

/* After MPI has ended: reports, unless the run is a part. */
Status run_finish(Run *run, Error *error);

void run_free(Run *run);
