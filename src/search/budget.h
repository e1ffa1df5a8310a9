/* The time and memory that one search may take. */
#pragma once

#include <math.h>

#include "base/clock.h"
#include "search/options.h"

typedef struct {
    double deadline_s;
    size_t bytes;
    Stop stop;
} Budget;

/* The given share of the time limit, from now. */
static inline Budget budget_start(const SolverOptions *options, double share, Stop stop) {
    double limit_s = options->time_limit_s > 0 ? options->time_limit_s : INFINITY;
    return (Budget){clock_seconds() + share * limit_s, (size_t)options->memory_limit_mib << 20,
                    stop};
}

static inline bool budget_time_is_up(const Budget *budget) {
    return clock_seconds() > budget->deadline_s || stop_requested(budget->stop);
}

static inline bool budget_is_spent(const Budget *budget, size_t used_bytes) {
    return used_bytes > budget->bytes || budget_time_is_up(budget);
}
