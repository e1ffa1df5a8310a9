#include "pipeline/run/dispatch/supervisor.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/process.h"
#include "pipeline/run/dispatch/worker.h"

/* The keeper and its worker share one end of the socket, and take turns at it. */
static void keep_workers(Job *job, const Folder *folder, int socket) {
    for (Order order; message_receive(socket, &order, sizeof order);) {
        /* Anything else was meant for a worker that has died. */
        if (order.kind != ORDER_START)
            continue;
        pid_t child = process_fork();
        if (child == 0) {
            shift_serve(job, folder, socket);
            fflush(NULL);
            _exit(0);
        }
        Notice notice = {.kind = child > 0 ? NOTICE_DIED : NOTICE_FAILED};
        if (child > 0)
            notice.ending = process_wait(child);
        else
            error_set(&notice.error, "cannot start a worker: %s", strerror(errno));
        message_send(socket, &notice, sizeof notice);
    }
}

Status worker_prepare(Job *job, const Folder *folder, Worker *worker, Error *error) {
    *worker = (Worker){.socket = -1};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot make a socket: %s", strerror(errno));
    worker->keeper = process_fork();
    if (worker->keeper == 0) {
        close(ends[0]);
        keep_workers(job, folder, ends[1]);
        _exit(0);
    }
    Status status = worker->keeper > 0 ? PCCTP_OK
                                       : FAIL(error, PCCTP_NO_MEMORY, "cannot start a worker: %s",
                                              strerror(errno));
    close(ends[1]);
    worker->socket = ends[0];
    return status;
}

void worker_order(Worker *worker, const Order *order) {
    if (order->kind != ORDER_STOP)
        message_send(worker->socket, order, sizeof *order);
    else if (worker->keeper > 0)
        kill(worker->keeper, SIGUSR1);
}

bool worker_listen(Worker *worker, double timeout_s, Notice *notice) {
    struct pollfd watched = {.fd = worker->socket, .events = POLLIN};
    struct timespec timeout = {(time_t)timeout_s, (long)(fmod(timeout_s, 1) * 1e9)};
    if (ppoll(&watched, 1, &timeout, NULL) <= 0)
        return false;
    if (!message_receive(worker->socket, notice, sizeof *notice)) {
        *notice = (Notice){.kind = NOTICE_FAILED, .error = {"a worker's keeper was killed"}};
        worker_end(worker);
    }
    return true;
}

void worker_end(Worker *worker) {
    if (worker->socket >= 0)
        close(worker->socket);
    /* Not process_wait: MPI's threads would take its SIGCHLD. The keeper sees to a worker that
     * hangs.
     */
    if (worker->keeper > 0) {
        kill(worker->keeper, SIGUSR1);
        waitpid(worker->keeper, NULL, 0);
    }
    *worker = (Worker){.socket = -1};
}
