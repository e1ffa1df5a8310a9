#pragma once

#include <pthread.h>
#include <signal.h>

/* As pthread_create, but the new thread leaves all signals but its own crash to the main one. */
static inline int thread_start(pthread_t *thread, const pthread_attr_t *attributes,
                               void *(*work)(void *context), void *context) {
    sigset_t all, before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int cause = pthread_create(thread, attributes, work, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause;
}
