#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/array.h"
#include "base/guard.h"
#include "base/signals.h"

enum { GRACE_S = 10 };

pid_t process_fork(void) {
    fflush(NULL);
    /* An inherited SIG_IGN would throw the child's status away. A host program's handler stays. */
    struct sigaction action;
    if (sigaction(SIGCHLD, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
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

typedef struct {
    Status status;
    int cause; /* errno */
} LaunchFailure;

static bool redirect(int from, int to) {
    if (from != to)
        return dup2(from, to) >= 0;
    /* A stream that is closed here may stay so. */
    return fcntl(to, F_SETFD, 0) == 0 || errno == EBADF;
}

/* With these, a program that starts MPI would take itself for our rank, and abort the whole job.
 * What only describes the rank, such as OMPI_COMM_WORLD_RANK, and the user's tuning both stay. */
static bool ties_to_job(const char *variable) {
    static const char *const patterns[] = {"PMI_*",
                                           "PMIX_!(MCA_*|INSTALL_PREFIX=*)",
                                           "OMPI_MCA_@(orte_|ess|pmix)*",
                                           "OMPI_APP_CTX_*",
                                           "OMPI_@(UNIVERSE_SIZE|NUM_APP_CTX|FIRST_RANKS)=*",
                                           "SLURM_STEP?(_)@(ID|NUM_TASKS)=*"};
    for (int i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], variable, FNM_EXTMATCH) == 0)
            return true;
    return false;
}

/* Not by unsetenv, whose lock another thread may have held at the fork. */
static void leave_job(void) {
    char **kept = environ;
    for (char **variable = environ; *variable; variable++)
        if (!ties_to_job(*variable))
            *kept++ = *variable;
    *kept = NULL;
}

/* Returns only if it cannot. */
static LaunchFailure become_program(const Launch *launch) {
    if (!redirect(launch->input, STDIN_FILENO) || !redirect(launch->output, STDOUT_FILENO) ||
        !redirect(launch->errors, STDERR_FILENO) || (launch->shielded && setpgid(0, 0) != 0) ||
        (launch->folder && chdir(launch->folder) != 0))
        return (LaunchFailure){PCCTP_IO_FAILED, errno};
    leave_job();
    sigset_t blocked;
    sigemptyset(&blocked);
    if (launch->shielded)
        sigaddset(&blocked, SIGUSR1);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    /* Given a path, execvp would hand a user's script that lacks its #! line to the shell. */
    const char *program = launch->words[0];
    (strchr(program, '/') ? execv : execvp)(program, (char *const *)launch->words);
    /* A folder on PATH that may not be searched turns "not found" into EACCES. */
    return (LaunchFailure){errno == ENOENT || errno == EACCES ? PCCTP_BAD_INPUT : PCCTP_IO_FAILED,
                           errno};
}

/* Returns only on a failure, in the guard or in its child. */
static LaunchFailure become_guard(const Launch *launch) {
    pid_t child = guard_begin() && (!launch->shielded || setpgid(0, 0) == 0) ? process_fork() : -1;
    if (child > 0)
        guard_watch(child, launch->shielded);
    return child == 0 ? become_program(launch) : (LaunchFailure){PCCTP_IO_FAILED, errno};
}

/* A successful exec closes the pipe; after any other end the child sends the cause through it. */
static LaunchFailure fork_and_exec(const Launch *launch, pid_t *child) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return (LaunchFailure){PCCTP_IO_FAILED, errno};
    *child = process_fork();
    LaunchFailure failure = {*child < 0 ? PCCTP_IO_FAILED : PCCTP_OK, errno};
    if (*child == 0) {
        failure = become_guard(launch);
        _exit(write(ends[1], &failure, sizeof failure) < 0 ? 2 : 1);
    }
    close(ends[1]);
    while (read(ends[0], &failure, sizeof failure) < 0 && errno == EINTR)
        continue;
    close(ends[0]);
    return failure;
}

Status process_launch(const Launch *launch, pid_t *child, Error *error) {
    *child = 0;
    LaunchFailure failure = fork_and_exec(launch, child);
    if (failure.status == PCCTP_OK)
        return PCCTP_OK;
    if (*child > 0)
        process_reap(*child);
    *child = 0;
    return FAIL(error, failure.status, "cannot run %s: %s", launch->words[0],
                strerror(failure.cause));
}

void process_end(pid_t child) {
    kill(child, GUARD_SIGNAL);
    process_reap(child);
}

int process_reap(pid_t child) {
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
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
