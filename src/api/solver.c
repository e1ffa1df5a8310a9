#include "api/solver.h"

#include <string.h>

#include "api/arguments.h"
#include "config.h"
#include "search/solver.h"

static const double seconds_between_stop_calls = 0.02;

/* Each holds only numbers, so no value needs the arena that it is parsed in. */
static const struct {
    const OptionSection *section;
    size_t offset;
} sections[] = {
    {&solver_section, offsetof(pcctp_solver, search)},
    {&referee_section, offsetof(pcctp_solver, referee)},
    {&planner_section, offsetof(pcctp_solver, planners)},
};

const char *pcctp_version(void) {
    return PCCTP_VERSION;
}

Status solver_defaults(pcctp_solver *solver, Error *error) {
    *solver = (pcctp_solver){.planners.hosts_plugins = true};
    Arena arena = {0};
    Status status = PCCTP_OK;
    for (int i = 0; i < COUNT_OF(sections) && status == PCCTP_OK; i++)
        status = option_defaults(sections[i].section, (char *)solver + sections[i].offset, &arena,
                                 error);
    arena_free(&arena);
    return status;
}

Status pcctp_solver_create(pcctp_solver **solver, Error *error) {
    REQUIRE_FOR_RESULT(solver, true, error);
    pcctp_solver defaults;
    TRY(solver_defaults(&defaults, error));
    if (!(*solver = NEW(pcctp_solver, 1)))
        return FAIL_NO_MEMORY(error);
    **solver = defaults;
    return PCCTP_OK;
}

void pcctp_solver_free(pcctp_solver *solver) {
    free(solver);
}

Status pcctp_solver_set(pcctp_solver *solver, const char *name, double value, Error *error) {
    REQUIRE_GIVEN(solver && name, error);
    const char *nearest = sections[0].section->options[0].key;
    for (int i = 0; i < COUNT_OF(sections); i++) {
        for (int row = 0; row < sections[i].section->count; row++) {
            const Option *option = &sections[i].section->options[row];
            if (strcmp(option->key, name) == 0)
                return option_set_number(option, value, (char *)solver + sections[i].offset, error);
            if (string_distance(name, option->key) < string_distance(name, nearest))
                nearest = option->key;
        }
    }
    return FAIL(error, PCCTP_BAD_USAGE, "unknown setting '%s'; the nearest is '%s'", name, nearest);
}

void pcctp_solver_set_stop(pcctp_solver *solver, int (*stop)(void *context), void *context) {
    solver->stop = stop;
    solver->stop_context = context;
}

static bool poll_stop(void *context) {
    StopPoller *poller = context;
    if (!poller->stopped && clock_seconds() >= poller->next_call_s) {
        poller->stopped = poller->solver->stop(poller->solver->stop_context);
        poller->next_call_s = clock_seconds() + seconds_between_stop_calls;
    }
    return poller->stopped;
}

Stop poller_stop(StopPoller *poller) {
    return (Stop){poller->solver->stop ? poll_stop : NULL, poller};
}

Status pcctp_solver_solve(const pcctp_solver *solver, const Graph *graph, Policy **policy,
                          Error *error) {
    REQUIRE_FOR_RESULT(policy, solver && graph, error);
    StopPoller poller = {.solver = solver};
    Stop stop = poller_stop(&poller);
    Status status = stop_requested(stop) ? PCCTP_STOPPED
                                         : solve_graph(graph, &solver->search, stop, policy, error);
    if (!poller.stopped)
        return status;
    /* To some steps a stop is only the end of their budget, so there may be a policy even so. */
    policy_free(*policy);
    *policy = NULL;
    return FAIL(error, PCCTP_STOPPED, "stopped");
}

Status pcctp_solve(const Graph *graph, double time_limit_s, int memory_limit_mib, Policy **policy,
                   Error *error) {
    REQUIRE_FOR_RESULT(policy, graph, error);
    if (!(time_limit_s >= 0) || memory_limit_mib < LEAST_MEMORY_LIMIT_MIB)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "the limits are %g s and %d MiB, but must be at least 0 s and %d MiB",
                    time_limit_s, memory_limit_mib, LEAST_MEMORY_LIMIT_MIB);
    SolverOptions options = {.time_limit_s = time_limit_s, .memory_limit_mib = memory_limit_mib};
    return solve_graph(graph, &options, (Stop){0}, policy, error);
}
