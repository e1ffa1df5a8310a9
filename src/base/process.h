/* Child processes that cannot outlive their parent, nor hold up a stop. */
#pragma once

#include <sys/types.h>
#include <sys/wait.h>

/* As fork. The child is killed when its parent dies. */
pid_t process_fork(void);

/* Waits for the child's end, and gives its wait status. A request to stop is passed on, and a child
 * that is still there some seconds later is killed. */
int process_wait(pid_t child);

typedef struct {
    char text[96];
} ProcessEnding;

/* "was ended by signal 11 (Segmentation fault)" or "exited with status 3". */
ProcessEnding process_ending(int wait_status);
