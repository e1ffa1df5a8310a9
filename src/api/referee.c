#include <pcctp/referee.h>

#include "api/arguments.h"
#include "api/solver.h"
#include "evaluate/evaluation.h"
#include "planners/server.h"

struct pcctp_referee {
    pcctp_solver solver;
    Lineup *lineup;
    Evaluation evaluation; /* all zeros unless the latest succeeded */
    pcctp_outcome outcomes[];
};

static Status adopt(const pcctp_plugin *callbacks, void *user, Plugin *plugin, Error *error) {
    if (callbacks->abi != PCCTP_PLUGIN_ABI || !callbacks->decide)
        return FAIL(error, PCCTP_BAD_USAGE, "callbacks need `decide`, and an `abi` of %d",
                    PCCTP_PLUGIN_ABI);
    *plugin = (Plugin){.entry = callbacks, .abi = callbacks->abi, .user = user};
    return PCCTP_OK;
}

static Status open_lineup(pcctp_referee *referee, const pcctp_planner *planners, int count,
                          uint64_t seed, Arena *arena, Error *error) {
    StringList names = {ARENA_NEW(arena, const char *, count), count};
    Plugin *callbacks = ARENA_NEW(arena, Plugin, count);
    if (!names.items || !callbacks)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++) {
        if (!(names.items[i] = planners[i].name))
            return FAIL(error, PCCTP_BAD_USAGE, "planner %d has no name", i);
        if (planners[i].callbacks)
            TRY(adopt(planners[i].callbacks, planners[i].user, &callbacks[i], error));
    }
    const pcctp_solver *solver = &referee->solver;
    LineupOptions options = {&solver->search, &solver->planners, &solver->referee, seed, callbacks};
    return lineup_open(names, options, &referee->lineup, error);
}

Status pcctp_referee_create(const pcctp_solver *solver, const pcctp_planner *planners,
                            int planner_count, uint64_t seed, pcctp_referee **referee,
                            Error *error) {
    REQUIRE_FOR_RESULT(referee, planners, error);
    if (planner_count < 1)
        return FAIL(error, PCCTP_BAD_USAGE, "the list of planners is empty");
    pcctp_solver defaults;
    TRY(solver_defaults(&defaults, error));
    pcctp_referee *made = calloc(1, sizeof *made + (size_t)planner_count * sizeof(pcctp_outcome));
    if (!made)
        return FAIL_NO_MEMORY(error);
    made->solver = solver ? *solver : defaults;
    Arena arena = {0};
    Status status = open_lineup(made, planners, planner_count, seed, &arena, error);
    arena_free(&arena);
    if (status == PCCTP_OK)
        *referee = made;
    else
        free(made);
    return status;
}

void pcctp_referee_free(pcctp_referee *referee) {
    if (!referee)
        return;
    evaluation_free(&referee->evaluation);
    lineup_close(referee->lineup);
    free(referee);
}

static pcctp_outcome describe(const pcctp_referee *referee, int planner) {
    const Evaluation *evaluation = &referee->evaluation;
    const Outcome *outcome = &evaluation->outcomes[planner];
    return (pcctp_outcome){.name = lineup_name(referee->lineup, planner),
                           .failure = outcome->failure,
                           .expected_cost_m = outcome->cost.mean_m,
                           .standard_error_m = outcome->cost.standard_error_m,
                           .expected_regret_m = evaluation_regret_m(evaluation, planner),
                           .regret_standard_error_m = outcome->regret_error_m,
                           .lower_bound_m = evaluation_lower_bound_m(evaluation),
                           .missed_targets = outcome->missed_targets,
                           .seconds = outcome->seconds,
                           .sampled = outcome->cost.sampled,
                           .optimal = outcome->policy && outcome->policy->optimal,
                           .heuristic_tours = evaluation->heuristic_tours};
}

Status pcctp_referee_evaluate(pcctp_referee *referee, const Graph *graph, Error *error) {
    REQUIRE_GIVEN(referee && graph, error);
    Evaluation *evaluation = &referee->evaluation;
    evaluation_free(evaluation);
    Error fault; /* a planner's failure is kept from it, so it cannot be NULL */
    StopPoller poller = {.solver = &referee->solver};
    Status status =
        evaluate_graph(referee->lineup, graph, poller_stop(&poller), evaluation, &fault);
    if (poller.stopped)
        status = FAIL(&fault, PCCTP_STOPPED, "stopped");
    if (status != PCCTP_OK) {
        evaluation_free(evaluation);
        return FAIL(error, status, "%s", fault.message);
    }
    for (int i = 0; i < evaluation->outcome_count; i++)
        referee->outcomes[i] = describe(referee, i);
    return PCCTP_OK;
}

const pcctp_outcome *pcctp_referee_outcome(const pcctp_referee *referee, int planner) {
    return planner >= 0 && planner < referee->evaluation.outcome_count ? &referee->outcomes[planner]
                                                                       : NULL;
}

static bool has_cost(const pcctp_referee *referee, int planner) {
    const pcctp_outcome *outcome = pcctp_referee_outcome(referee, planner);
    return outcome && !outcome->failure;
}

double pcctp_referee_paired_error_m(const pcctp_referee *referee, int first, int second) {
    if (!has_cost(referee, first) || !has_cost(referee, second))
        return NAN;
    const Outcome *outcomes = referee->evaluation.outcomes;
    return first == second
               ? 0
               : expectation_paired_error_m(&outcomes[first].cost, &outcomes[second].cost);
}

Status pcctp_serve(const pcctp_plugin *callbacks, void *user, Error *error) {
    REQUIRE_GIVEN(callbacks, error);
    Plugin plugin;
    TRY(adopt(callbacks, user, &plugin, error));
    Error unheard; /* the message is also the last answer */
    return server_run(NULL, plugin, error ? error : &unheard);
}
