#include "base/guard.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t child;
    int ending; /* the child's wait status */
} Guard;

bool guard_begin(void) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    /* Under our name it would die of the same `pkill -9 pcctp` as its parent. */
    prctl(PR_SET_NAME, "guard");
    return prctl(PR_SET_CHILD_SUBREAPER, 1) == 0 && prctl(PR_SET_PDEATHSIG, GUARD_SIGNAL) == 0;
}

/* Whoever is at the other end of a pipe or a lock must not find it held open here. */
static void close_files(void) {
#ifdef SYS_close_range
    if (syscall(SYS_close_range, 0, ~0U, 0) == 0)
        return;
#endif
    for (int file = getdtablesize() - 1; file >= 0; file--)
        close(file);
}

/* False if there is no child left to wait for. */
static bool reap(Guard *guard, int options) {
    int ending;
    pid_t ended;
    for (; (ended = waitpid(-1, &ending, options)) > 0; options = WNOHANG)
        if (ended == guard->child)
            *guard = (Guard){.child = 0, .ending = ending};
    return ended == 0;
}

/* Only a child of ours can be waited for, and its id is not given away until it has been. */
static bool kill_if_child(pid_t id) {
    siginfo_t ending;
    return id > 0 && waitid(P_PID, (id_t)id, &ending, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           kill(id, SIGKILL) == 0;
}

static bool kill_children(void) {
    DIR *processes = opendir("/proc");
    if (!processes)
        return false;
    bool killed = false;
    for (const struct dirent *entry; (entry = readdir(processes));)
        killed |= kill_if_child(atoi(entry->d_name));
    closedir(processes);
    return killed;
}

static _Noreturn void end_as(int ending) {
    if (WIFSIGNALED(ending)) {
        sigset_t fatal;
        sigemptyset(&fatal);
        sigaddset(&fatal, WTERMSIG(ending));
        prctl(PR_SET_DUMPABLE, 0);
        signal(WTERMSIG(ending), SIG_DFL);
        raise(WTERMSIG(ending));
        sigprocmask(SIG_UNBLOCK, &fatal, NULL);
    }
    _exit(WEXITSTATUS(ending));
}

void guard_watch(pid_t child, bool patient) {
    close_files();
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, GUARD_SIGNAL);
    Guard guard = {child, W_EXITCODE(0, SIGKILL)};
    while (reap(&guard, WNOHANG) && (guard.child || (patient && guard.ending == 0)))
        if (sigwaitinfo(&awaited, NULL) == GUARD_SIGNAL)
            break;
    /* Each round makes the next generation ours. */
    while (reap(&guard, WNOHANG) && (kill_if_child(guard.child) || kill_children()))
        reap(&guard, 0);
    end_as(guard.ending);
}
