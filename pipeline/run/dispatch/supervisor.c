#include "pipeline/run/dispatch/supervisor.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/process.h"
#include "pipeline/run/dispatch/worker.h"

/* The supervisor and its worker share one end of the socket, and take turns at it. */
static void supervise(JobList jobs, int socket) {
    for (Order order; message_receive(socket, &order, sizeof order);) {
        /* Anything else was meant for a worker that has died. */
        if (order.kind != ORDER_START)
            continue;
        pid_t child = process_fork();
        if (child == 0) {
            worker_serve(jobs.items[order.job], socket);
            fflush(NULL);
            _exit(0);
        }
        Notice notice = {.kind = child > 0 ? NOTICE_DIED : NOTICE_FAILED, .job = order.job};
        if (child > 0)
            notice.ending = process_wait(child);
        else
            error_set(&notice.error, "cannot start a worker: %s", strerror(errno));
        message_send(socket, &notice, sizeof notice);
    }
}

Status supervisor_start(JobList jobs, Supervisor *supervisor, Error *error) {
    *supervisor = (Supervisor){.socket = -1};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot make a socket: %s", strerror(errno));
    supervisor->process = process_fork();
    if (supervisor->process == 0) {
        close(ends[0]);
        supervise(jobs, ends[1]);
        _exit(0);
    }
    Status status = supervisor->process > 0 ? PCCTP_OK
                                            : FAIL(error, PCCTP_NO_MEMORY,
                                                   "cannot start a worker: %s", strerror(errno));
    close(ends[1]);
    supervisor->socket = ends[0];
    return status;
}

void supervisor_order(Supervisor *supervisor, const Order *order) {
    if (order->kind != ORDER_STOP)
        message_send(supervisor->socket, order, sizeof *order);
    else if (supervisor->process > 0)
        kill(supervisor->process, SIGUSR1);
}

bool supervisor_listen(Supervisor *supervisor, double timeout_s, Notice *notice) {
    struct pollfd watched = {.fd = supervisor->socket, .events = POLLIN};
    struct timespec timeout = {(time_t)timeout_s, (long)(fmod(timeout_s, 1) * 1e9)};
    if (ppoll(&watched, 1, &timeout, NULL) <= 0)
        return false;
    if (!message_receive(supervisor->socket, notice, sizeof *notice)) {
        *notice = (Notice){.kind = NOTICE_FAILED, .error = {"a worker's supervisor was killed"}};
        supervisor_end(supervisor);
    }
    return true;
}

void supervisor_end(Supervisor *supervisor) {
    if (supervisor->socket >= 0)
        close(supervisor->socket);
    /* Not process_wait: MPI's threads would take its SIGCHLD. The supervisor sees to a worker that
     * hangs. */
    if (supervisor->process > 0) {
        kill(supervisor->process, SIGUSR1);
        process_reap(supervisor->process);
    }
    *supervisor = (Supervisor){.socket = -1};
}
