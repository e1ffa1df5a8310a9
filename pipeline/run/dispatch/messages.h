/* What the coordinator and a worker tell each other. No results travel this way: workers write
 * those themselves. Each ORDER_WORK and ORDER_COMMIT gets one notice in answer. */
#pragma once

#include "pipeline/run/compute/job.h"

typedef enum {
    ORDER_START,  /* start a worker process, for each job and after a death */
    ORDER_WORK,   /* do the task */
    ORDER_COMMIT, /* commit the lakes in hand */
    ORDER_STOP,   /* abandon the task */
    ORDER_QUIT,
} OrderKind;

/* How to go about a lake, given what it has done to earlier attempts. */
typedef enum {
    APPROACH_USUAL,
    APPROACH_WARY,         /* see InstanceRunner.wary */
    APPROACH_KILLS_WORKER, /* do not try: record it as failed */
    APPROACH_KILLS_RUN,    /* likewise */
} Approach;

typedef struct {
    OrderKind kind;
    Approach approach;
    int last_ending; /* the wait status of the last worker that this lake killed */
    Task task;
    int job; /* its place among the supervisor's */
} Order;

typedef enum {
    NOTICE_DONE,
    NOTICE_ABANDONED, /* the worker was asked to stop */
    NOTICE_DIED,      /* the lakes in hand are lost; may come at any time */
    NOTICE_FAILED,    /* likewise, and the run cannot go on */
} NoticeKind;

typedef struct {
    NoticeKind kind;
    bool committed;         /* the worker has no lakes in hand any more */
    int ending;             /* after a death, the wait status */
    Error error;            /* after a failure; after a lake, any warning about it */
    uint64_t fetched_bytes; /* since the last notice */
    int job;                /* after a death, the one that the worker had */
} Notice;

/* Over a socket that keeps messages apart. False once the other end has gone. */
bool message_send(int socket, const void *message, size_t size);
bool message_receive(int socket, void *message, size_t size);

/* Waits for a message, and leaves it to be received. */
bool message_peek(int socket, void *message, size_t size);
