/* The ranks of a run, and the small messages between rank 0 and the others. All of MPI is here.
 * Nothing in it waits, since a blocking call of MPI's keeps a core busy. */
#pragma once

#include <stdbool.h>

#include "base/arena.h"
#include "pipeline/run/dispatch/launcher.h"

enum { MOST_MESSAGE_BYTES = 1536 };

typedef struct {
    int rank, size;
    Launcher launcher;
    struct Mail *mail; /* NULL without MPI */
} Transport;

/* Without a launcher there is one rank, and MPI is not started. Refuses to be one of several copies
 * that each take themselves for rank 0. Call transport_leave whatever the result. */
Status transport_join(Transport *transport, Error *error);

/* Returns once all ranks have called it. A second call does nothing. */
void transport_leave(Transport *transport);

void transport_send(Transport *transport, int rank, const void *message, size_t size);

/* The sender of the message that it gives, or -1 if none has come. */
int transport_receive(Transport *transport, void *message, size_t size);

/* Kept in `strings`; NULL when memory runs out. */
const char *transport_library_version(Arena *strings);
