/* Every process of ours starts here, and is killed when its parent dies. Start none between the
 * start and the end of MPI: a fork is then unsafe on some fabrics. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>
#include <sys/wait.h>

#include "base/error.h"

/* As fork. */
pid_t process_fork(void);

typedef struct {
    const char *const *words;  /* the program and its arguments, ending with NULL */
    const char *folder;        /* to run it in, or NULL for ours */
    int input, output, errors; /* the descriptors that become its standard streams */
    bool shielded; /* from Ctrl-C and USR1, as the leader of a process group of its own */
} Launch;

/* Starts another program, outside any MPI job of ours. `child` is its guard (see guard.h), which
 * ends as it does. Fails with PCCTP_BAD_INPUT if there is no such program that may be run. */
Status process_launch(const Launch *launch, pid_t *child, Error *error);

/* Kills a launched program and all that it started, and reaps it. */
void process_end(pid_t child);

/* Waits for the child's end, whatever signals come, and gives its wait status; -1 if it has none.
 */
int process_reap(pid_t child);

/* Likewise, but a request to stop is passed on, and a child that is still there some seconds later
 * is killed. */
int process_wait(pid_t child);

typedef struct {
    char text[96];
} ProcessEnding;

/* "was ended by signal 11 (Segmentation fault)" or "exited with status 3". */
ProcessEnding process_ending(int wait_status);
