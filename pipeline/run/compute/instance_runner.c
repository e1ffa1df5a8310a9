#include "pipeline/run/compute/instance_runner.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"
#include "base/signals.h"

/* One death may be the work of someone else's kill. */
enum { PROBES = 2 };

/* False unless the planner at that place in run.planners has limits of its own. */
static bool own_limits(const Settings *settings, int planner, SolverOptions *limits) {
    PlannerEntry entry = {.solver = settings->solver};
    Arena arena = {0};
    Status status =
        planner_entry_parse(settings->run.planners.items[planner], &entry, &arena, NULL);
    arena_free(&arena);
    *limits = entry.solver;
    return status == PCCTP_OK && entry.sets_solver;
}

/* Ample, so that only a planner that hangs meets it, on a slow or busy machine too. */
static double search_budget_s(const SolverOptions *solver) {
    const double seconds_for_a_unit_of_work = 0.02;
    if (solver->time_limit_s > 0)
        return 2 * solver->time_limit_s;
    return solver->work_limit > 0 ? seconds_for_a_unit_of_work * solver->work_limit : INFINITY;
}

/* 0 is no limit. */
static double time_budget_s(const Settings *settings) {
    const double spare_s = 300;
    if (settings->run.time_limit_s > 0)
        return settings->run.time_limit_s;
    double budget_s = spare_s + search_budget_s(&settings->solver);
    SolverOptions limits;
    for (int i = 0; i < settings->run.planners.count; i++)
        if (own_limits(settings, i, &limits))
            budget_s += search_budget_s(&limits);
    return isinf(budget_s) ? 0 : budget_s;
}

int runner_memory_budget_mib(const Settings *settings) {
    const int spare_mib = 2048;
    if (settings->run.memory_limit_mib > 0)
        return settings->run.memory_limit_mib;
    int most_mib = settings->solver.memory_limit_mib;
    SolverOptions limits;
    for (int i = 0; i < settings->run.planners.count; i++)
        if (own_limits(settings, i, &limits) && limits.memory_limit_mib > most_mib)
            most_mib = limits.memory_limit_mib;
    return most_mib + spare_mib;
}

static bool must_stop(void *context) {
    const InstanceRunner *runner = context;
    return signals_stop_asked() || (runner->deadline > 0 && clock_seconds() > runner->deadline);
}

Stop runner_stop(InstanceRunner *runner) {
    return (Stop){must_stop, runner};
}

void runner_start_clock(InstanceRunner *runner) {
    double budget_s = time_budget_s(runner->settings);
    if (budget_s == 0)
        return;
    runner->deadline = clock_seconds() + budget_s;
    alarm((unsigned)ceil(1.1 * budget_s) + 1);
}

void runner_stop_clock(InstanceRunner *runner) {
    runner->deadline = 0;
    alarm(0);
}

static Status out_of_time(const InstanceRunner *runner, Error *error) {
    return FAIL(error, PCCTP_STOPPED, "took longer than its budget of %g s (run.time_limit_s)",
                time_budget_s(runner->settings));
}

Status runner_fail_instance(const InstanceRunner *runner, LakeRecord *record,
                            InstanceRecord *instance, const char *reason, Status status,
                            Error *error) {
    if (status == PCCTP_BUG)
        return status;
    if (signals_stop_asked())
        return PCCTP_STOPPED;
    if (status == PCCTP_STOPPED) {
        out_of_time(runner, error);
        reason = "out of time";
    } else if (status == PCCTP_NO_MEMORY) {
        reason = "out of memory";
    } else if (status == PCCTP_OVER_LIMIT) {
        reason = "past a size limit";
    }
    record->row.retryable |= status == PCCTP_STOPPED || status == PCCTP_NO_MEMORY;
    evaluation_free(&instance->evaluation);
    instance->evaluation = (Evaluation){0};
    instance->row.fate = FATE_FAILED;
    instance->row.reason = reason;
    instance->row.message = arena_format(&record->strings, "%s", error->message);
    return instance->row.message ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status open_lineup(const InstanceRunner *runner, StringList entries, Lineup **lineup,
                          Error *error) {
    return lineup_open(entries, settings_for_lineup(runner->settings), lineup, error);
}

static Status evaluate_timed(InstanceRunner *runner, Lineup *lineup, const Graph *graph,
                             Evaluation *evaluation, Error *error) {
    runner_start_clock(runner);
    Status status = evaluate_graph(lineup, graph, runner_stop(runner), evaluation, error);
    runner_stop_clock(runner);
    return status == PCCTP_STOPPED ? out_of_time(runner, error) : status;
}

static Status evaluate_alone(InstanceRunner *runner, int planner, const Graph *graph,
                             Evaluation *evaluation, Error *error) {
    Lineup *lineup = NULL;
    StringList entry = {runner->settings->run.planners.items + planner, 1};
    Status status = open_lineup(runner, entry, &lineup, error);
    if (status == PCCTP_OK)
        status = evaluate_timed(runner, lineup, graph, evaluation, error);
    lineup_close(lineup);
    return status;
}

/* Fails if the planner would take the process down with it. */
static Status probe(InstanceRunner *runner, int planner, const Graph *graph, Error *error) {
    enum { SURVIVED = 101 }; /* not 0, with which a plug-in might exit */
    int ending = 0;
    for (int attempt = 0; attempt < PROBES; attempt++) {
        pid_t child = process_fork();
        if (child < 0)
            return FAIL(error, PCCTP_NO_MEMORY, "cannot start a process: %s", strerror(errno));
        if (child == 0) {
            evaluate_alone(runner, planner, graph, &(Evaluation){0}, NULL);
            _exit(SURVIVED);
        }
        ending = process_wait(child);
        if (WIFEXITED(ending) && WEXITSTATUS(ending) == SURVIVED)
            return PCCTP_OK;
        if (signals_stop_asked() || (WIFSIGNALED(ending) && WTERMSIG(ending) == SIGALRM))
            return out_of_time(runner, error);
    }
    return FAIL(error, PCCTP_PLANNER_FAILED, "crashed: its process %s",
                process_ending(ending).text);
}

static Status widen(Evaluation *evaluation, int count, Error *error) {
    Outcome *outcomes = NEW(Outcome, count);
    if (!outcomes)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < evaluation->outcome_count; i++)
        outcomes[i] = evaluation->outcomes[i];
    free(evaluation->outcomes);
    if (evaluation->outcome_count == 0)
        evaluation->privileged.mean_m = NAN;
    evaluation->outcomes = outcomes;
    evaluation->outcome_count = count;
    return PCCTP_OK;
}

/* Moves `fresh`, which begins with the given planner of the lineup, into `all`. What it replaces
 * takes its place, to be freed. */
static void take_outcomes(const InstanceRunner *runner, int planner, Evaluation *fresh,
                          Evaluation *all) {
    for (int i = 0; i < fresh->outcome_count; i++) {
        const char *name = lineup_name(runner->lineup, planner + i);
        for (int column = 0; column < runner->columns.count; column++) {
            if (strcmp(runner->columns.items[column], name) != 0)
                continue;
            Outcome replaced = all->outcomes[column];
            all->outcomes[column] = fresh->outcomes[i];
            fresh->outcomes[i] = replaced;
        }
    }
    if (isnan(all->privileged.mean_m)) {
        all->privileged = fresh->privileged;
        fresh->privileged = (Expectation){0};
        all->heuristic_tours = fresh->heuristic_tours;
        all->privileged_world_costs_m = fresh->privileged_world_costs_m;
        fresh->privileged_world_costs_m = NULL;
    }
    /* Every regret is against the first estimate of the privileged cost, which `fresh` may lack. */
    for (int i = 0; i < all->outcome_count; i++)
        all->outcomes[i].regret_error_m =
            expectation_paired_error_m(&all->outcomes[i].cost, &all->privileged);
}

static Status turn_into_failure(Evaluation *evaluation, Error *error) {
    evaluation_free(evaluation);
    *evaluation = (Evaluation){0};
    TRY(widen(evaluation, 1, error));
    evaluation->outcomes[0] = (Outcome){.failure = strdup(error->message), .cost.mean_m = NAN};
    return evaluation->outcomes[0].failure ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status evaluate_one_by_one(InstanceRunner *runner, LakeRecord *record,
                                  InstanceRecord *instance, Error *error) {
    Status verdict = PCCTP_OK;
    for (int i = 0; i < lineup_count(runner->lineup); i++) {
        Evaluation fresh = {0};
        verdict = runner->wary ? probe(runner, i, instance->graph, error) : PCCTP_OK;
        if (verdict == PCCTP_OK)
            verdict = evaluate_alone(runner, i, instance->graph, &fresh, error);
        record->row.retryable |= verdict == PCCTP_STOPPED || verdict == PCCTP_NO_MEMORY;
        if (verdict == PCCTP_BUG) {
            evaluation_free(&fresh);
            return verdict;
        }
        Status status = verdict == PCCTP_OK ? PCCTP_OK : turn_into_failure(&fresh, error);
        if (status == PCCTP_OK)
            take_outcomes(runner, i, &fresh, &instance->evaluation);
        evaluation_free(&fresh);
        TRY(signals_stop_asked() ? PCCTP_STOPPED : status);
    }
    if (isnan(instance->evaluation.privileged.mean_m))
        return runner_fail_instance(runner, record, instance, "every planner failed", verdict,
                                    error);
    return PCCTP_OK;
}

Status runner_evaluate(InstanceRunner *runner, LakeRecord *record, InstanceRecord *instance,
                       Error *error) {
    if (!runner->lineup)
        TRY(open_lineup(runner, runner->settings->run.planners, &runner->lineup, error));
    TRY(widen(&instance->evaluation, runner->columns.count, error));
    if (runner->wary)
        return evaluate_one_by_one(runner, record, instance, error);

    Evaluation fresh = {0};
    Status status = evaluate_timed(runner, runner->lineup, instance->graph, &fresh, error);
    if (status == PCCTP_OK)
        take_outcomes(runner, 0, &fresh, &instance->evaluation);
    evaluation_free(&fresh);
    if (status == PCCTP_BUG)
        return status;
    if (signals_stop_asked())
        return PCCTP_STOPPED;
    return status == PCCTP_OK ? PCCTP_OK : evaluate_one_by_one(runner, record, instance, error);
}

void runner_close(InstanceRunner *runner) {
    lineup_close(runner->lineup);
    runner->lineup = NULL;
}

void instance_take_graph(InstanceRecord *instance, Graph *graph) {
    instance->graph = graph;
    instance->row.targets = graph->targets.count;
    instance->row.stochastic_edges = graph_count_stochastic(graph);
    instance->row.pinch_edges = graph_count_stochastic_of_kind(graph, EDGE_PINCH);
    instance->row.windy_edges = graph_count_stochastic_of_kind(graph, EDGE_WINDY);
}
