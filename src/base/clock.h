/* Time, and the way to interrupt long work. */
#pragma once

#include <stdbool.h>
#include <time.h>

/* Seconds from an arbitrary origin; never runs backwards. */
static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Long work polls this, and returns PCCTP_STOPPED once it is true. All zeros never stops. */
typedef struct {
    bool (*requested)(void *context);
    void *context;
} Stop;

static inline bool stop_requested(Stop stop) {
    return stop.requested && stop.requested(stop.context);
}
