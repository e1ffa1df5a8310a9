/* A guard stands between us and another program, so that all which the program starts ends with it.
 * A process group would not do: `timeout`, `setsid` and mpirun all leave theirs. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* Tells a guard to kill all that is under it. */
#define GUARD_SIGNAL SIGRTMIN

/* Makes a child that was just forked a guard. It blocks every signal, adopts all orphans below it,
 * and takes its parent's death for GUARD_SIGNAL. */
bool guard_begin(void);

/* Waits for the end of its child or for GUARD_SIGNAL, kills what is left, and ends as the child
 * did. If `patient`, a child that exits with status 0 may leave its work to children of its own. */
_Noreturn void guard_watch(pid_t child, bool patient);
