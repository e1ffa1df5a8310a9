/* The time, work and memory that one solve may take. */
#pragma once

#include "base/clock.h"
#include "base/option.h"
#include "graph/problem.h"

enum { LEAST_MEMORY_LIMIT_MIB = 16 };

typedef struct {
    double time_limit_s;
    double work_limit; /* in millions of steps */
    int memory_limit_mib;
} SolverOptions;

extern const OptionSection solver_section;

/* All zeros but for `bytes` has no end. */
typedef struct {
    size_t bytes;
    Stop stop;
    double began_s, seconds; /* 0 seconds is no limit */
    const Work *work;        /* the problem's count */
    Work first_work, most_work;
} Budget;

/* The whole of the limits, from now. */
Budget budget_start(const SolverOptions *solver, const Problem *problem, Stop stop);

/* The same budget, but ending when this share of it is used. */
Budget budget_until(Budget budget, double share);

/* The share of its time or its work that is used, whichever is more; 0 if it has neither limit. */
double budget_used(const Budget *budget);

/* The work that a budget stands for. It does not read the clock, so what is sized by it can be
 * repeated. A budget without limits stands for the default time limit. */
Work budget_worth(const Budget *budget);

static inline bool budget_is_endless(const Budget *budget) {
    return budget->seconds == 0 && budget->most_work == 0;
}

static inline bool budget_is_over(const Budget *budget) {
    return budget_used(budget) > 1 || stop_requested(budget->stop);
}

static inline bool budget_is_spent(const Budget *budget, size_t used_bytes) {
    return used_bytes > budget->bytes || budget_is_over(budget);
}
