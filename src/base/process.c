#include "base/process.h"

#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/signals.h"

enum { GRACE_S = 10 };

pid_t process_fork(void) {
    fflush(NULL);
    /* An inherited SIG_IGN would throw the child's status away. */
    signal(SIGCHLD, SIG_DFL);
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            raise(SIGKILL);
    }
    return child;
}

int process_wait(pid_t child) {
    sigset_t awaited, before;
    signals_fill_set(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, &before);
    int status = 0;
    for (double kill_at = 0; waitpid(child, &status, WNOHANG) == 0;) {
        if (kill_at == 0 && signals_stop_asked()) {
            kill(child, SIGUSR1);
            kill_at = clock_seconds() + GRACE_S;
        } else if (kill_at > 0 && clock_seconds() > kill_at) {
            kill(child, SIGKILL);
        }
        /* The time-out covers a signal that another thread takes. */
        int number = sigtimedwait(&awaited, NULL, &(struct timespec){.tv_nsec = 500000000});
        if (number > 0 && number != SIGCHLD)
            signals_ask_stop();
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return status;
}

ProcessEnding process_ending(int wait_status) {
    ProcessEnding ending;
    if (WIFSIGNALED(wait_status))
        snprintf(ending.text, sizeof ending.text, "was ended by signal %d (%s)",
                 WTERMSIG(wait_status), strsignal(WTERMSIG(wait_status)));
    else
        snprintf(ending.text, sizeof ending.text, "exited with status %d",
                 WEXITSTATUS(wait_status));
    return ending;
}
