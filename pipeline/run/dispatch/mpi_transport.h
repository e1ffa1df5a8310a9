/* The ranks of a run, and the small messages between rank 0 and the others. All of MPI is here.
 * Nothing in it waits, since a blocking call of MPI's keeps a core busy. */
#pragma once

#include <stdbool.h>

#include "base/arena.h"

enum { MOST_MESSAGE_BYTES = 1536 };

typedef struct {
    int rank, size;
    struct Mail *mail; /* NULL without MPI */
} Team;

/* Without a launcher the team is one rank, and MPI is not started. Refuses to be one of several
 * copies that each take themselves for rank 0. Leave the team whatever the result. */
Status team_join(Team *team, Error *error);

/* Returns once all ranks have called it. A second call does nothing. */
void team_leave(Team *team);

void team_send(Team *team, int rank, const void *message, size_t size);

/* The sender of the message that it gives, or -1 if none has come. */
int team_receive(Team *team, void *message, size_t size);

/* Kept in `strings`; NULL when memory runs out. */
const char *team_library_version(Arena *strings);
