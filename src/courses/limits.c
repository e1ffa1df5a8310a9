#include "courses/limits.h"

#define FIELD(name) OPTION_FIELD(SolverOptions, name)

static const Option options[] = {
    {FIELD(time_limit_s), OPTION_REAL, "60", 0, 1e7,
     .help = "Seconds for one solve, after which the best policy so far is taken; 0 is no limit."},
    {FIELD(work_limit), OPTION_REAL, "0", 0, 1e10,
     .help = "The same in millions of steps, each million about a millisecond; 0 is no limit. With "
             "this and no time limit, results are the same on every machine."},
    {FIELD(memory_limit_mib), OPTION_INT, "3072", LEAST_MEMORY_LIMIT_MIB, 1e7,
     .help = "Memory for one solve, likewise."},
};

const OptionSection solver_section = {"solver", options, COUNT_OF(options)};

static const double work_in_a_second = 1e9, seconds_without_a_limit = 60;

Budget budget_start(const SolverOptions *solver, const Problem *problem, Stop stop) {
    return (Budget){.bytes = (size_t)solver->memory_limit_mib << 20,
                    .stop = stop,
                    .began_s = clock_seconds(),
                    .seconds = solver->time_limit_s,
                    .work = problem->work,
                    .first_work = *problem->work,
                    .most_work = (Work)ceil(1e6 * solver->work_limit)};
}

Budget budget_until(Budget budget, double share) {
    budget.seconds *= share;
    budget.most_work = (Work)ceil(share * (double)budget.most_work);
    return budget;
}

double budget_used(const Budget *budget) {
    double of_time =
        budget->seconds > 0 ? (clock_seconds() - budget->began_s) / budget->seconds : 0;
    if (budget->most_work == 0)
        return of_time;
    return fmax(of_time, (double)(*budget->work - budget->first_work) / (double)budget->most_work);
}

Work budget_worth(const Budget *budget) {
    double seconds = budget_is_endless(budget) ? seconds_without_a_limit : budget->seconds;
    Work timed = (Work)(work_in_a_second * seconds);
    return budget->most_work > 0 && (seconds == 0 || budget->most_work < timed) ? budget->most_work
                                                                                : timed;
}
