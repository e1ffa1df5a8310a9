#include "pipeline/run/dispatch/messages.h"

#include <errno.h>
#include <sys/socket.h>

bool message_send(int socket, const void *message, size_t size) {
    ssize_t sent;
    do
        sent = send(socket, message, size, MSG_NOSIGNAL);
    while (sent < 0 && errno == EINTR);
    return sent == (ssize_t)size;
}

static bool receive(int socket, void *message, size_t size, int flags) {
    ssize_t received;
    do
        received = recv(socket, message, size, flags);
    while (received < 0 && errno == EINTR);
    return received == (ssize_t)size;
}

bool message_receive(int socket, void *message, size_t size) {
    return receive(socket, message, size, 0);
}

bool message_peek(int socket, void *message, size_t size) {
    return receive(socket, message, size, MSG_PEEK);
}
