#include "planners/child.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/process.h"

enum { MOST_LINE_BYTES = 65536, POLL_MS = 50 };

Status child_start(Child *child, char *const *words, Error *error) {
    /* A socket, unlike a pipe, can be written to without risking SIGPIPE. */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot make a socket pair: %s", strerror(errno));
    /* Ctrl-C and a scheduler's warning are for us; if they ended the child it would look faulty. */
    Launch launch = {(const char *const *)words, .input = ends[1], .output = ends[1],
                     .errors = STDERR_FILENO, .shielded = true};
    *child = (Child){0};
    Status status = process_launch(&launch, &child->id, error);
    close(ends[1]);
    if (status == PCCTP_OK)
        child->socket = ends[0];
    else
        close(ends[0]);
    return status;
}

/* Leaves the child unreaped, so that its id cannot pass to another process before child_end. */
static bool await_exit(const Child *child, double grace_s, siginfo_t *ending) {
    for (double deadline_s = clock_seconds() + grace_s;; poll(NULL, 0, 1)) {
        ending->si_pid = 0;
        if (waitid(P_PID, child->id, ending, WEXITED | WNOHANG | WNOWAIT) == 0 && ending->si_pid)
            return true;
        if (clock_seconds() >= deadline_s)
            return false;
    }
}

static Status explain_silence(const Child *child, Error *error) {
    siginfo_t ending;
    if (!await_exit(child, 1, &ending))
        return FAIL(error, PCCTP_PLANNER_FAILED, "closed its output");
    if (ending.si_code == CLD_EXITED)
        return FAIL(error, PCCTP_PLANNER_FAILED, "exited with status %d", ending.si_status);
    return FAIL(error, PCCTP_PLANNER_FAILED, "was killed by signal %d (%s)", ending.si_status,
                strsignal(ending.si_status));
}

static Status listen_once(Child *child, Error *error) {
    char chunk[4096];
    ssize_t size = recv(child->socket, chunk, sizeof chunk, MSG_DONTWAIT);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR))
        return explain_silence(child, error);
    if (size > 0 && memchr(chunk, '\0', (size_t)size))
        return FAIL(error, PCCTP_PLANNER_FAILED, "printed bytes that are not text");
    text_add_bytes(&child->heard, chunk, size > 0 ? (size_t)size : 0);
    if (child->heard.length > MOST_LINE_BYTES)
        return FAIL(error, PCCTP_PLANNER_FAILED, "printed a line of over %d bytes",
                    MOST_LINE_BYTES);
    return text_status(&child->heard, error);
}

Status child_ask(Child *child, const Text *request, double timeout_s, Stop stop, const char **line,
                 Error *error) {
    TRY(text_status(request, error));
    text_clear(&child->heard);
    double deadline_s = clock_seconds() + timeout_s;
    char *line_end = NULL;
    for (size_t sent = 0; !line_end; line_end = strchr(text_string(&child->heard), '\n')) {
        if (stop_requested(stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        if (clock_seconds() > deadline_s)
            return FAIL(error, PCCTP_PLANNER_FAILED, "gave no answer within %g s", timeout_s);
        if (sent < request->length) {
            ssize_t size = send(child->socket, request->data + sent, request->length - sent,
                                MSG_NOSIGNAL | MSG_DONTWAIT);
            sent += size > 0 ? (size_t)size : 0;
        }
        struct pollfd ready = {child->socket, sent < request->length ? POLLIN | POLLOUT : POLLIN,
                               0};
        if (poll(&ready, 1, POLL_MS) > 0 && (ready.revents & ~POLLOUT))
            TRY(listen_once(child, error));
    }
    if (line_end[1 + strspn(line_end + 1, " \r\n")])
        return FAIL(error, PCCTP_PLANNER_FAILED, "printed more than one line for one move: %.80s",
                    child->heard.data);
    *line_end = '\0';
    *line = child->heard.data;
    return PCCTP_OK;
}

void child_end(Child *child, double grace_s) {
    if (!child->id)
        return;
    close(child->socket);
    siginfo_t ending;
    await_exit(child, grace_s, &ending);
    process_end(child->id);
    text_free(&child->heard);
    *child = (Child){0};
}
