#include "evaluate/evaluation.h"

#include <string.h>

#include "evaluate/referee.h"
#include "tours/hindsight.h"

struct Lineup {
    int count;
    Planner planners[];
};

static Status open_planners(StringList names, const SolverOptions *solver,
                            const PlannerOptions *options, Lineup *lineup, Error *error) {
    if (names.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "the list of planners is empty");
    for (int i = 0; i < names.count; i++) {
        Planner *planner = &lineup->planners[lineup->count++];
        TRY(planner_open(names.items[i], solver, options, planner, error));
        for (int earlier = 0; earlier < i; earlier++)
            if (strcmp(lineup->planners[earlier].name, planner->name) == 0)
                return FAIL(error, PCCTP_BAD_INPUT, "two planners are named '%s'", planner->name);
    }
    return PCCTP_OK;
}

Status lineup_open(StringList names, const SolverOptions *solver, const PlannerOptions *planners,
                   Lineup **lineup, Error *error) {
    *lineup = calloc(1, sizeof(Lineup) + names.count * sizeof(Planner));
    if (!*lineup)
        return FAIL_NO_MEMORY(error);
    Status status = open_planners(names, solver, planners, *lineup, error);
    if (status != PCCTP_OK) {
        lineup_close(*lineup);
        *lineup = NULL;
    }
    return status;
}

int lineup_count(const Lineup *lineup) {
    return lineup->count;
}

const char *lineup_name(const Lineup *lineup, int index) {
    return lineup->planners[index].name;
}

StringList lineup_files(const Lineup *lineup, int index) {
    return (StringList){lineup->planners[index].files.items, lineup->planners[index].files.count};
}

void lineup_close(Lineup *lineup) {
    for (int i = 0; lineup && i < lineup->count; i++)
        planner_close(&lineup->planners[i]);
    free(lineup);
}

static Status allocate_world_costs(const Problem *problem, double **costs_m, Error *error) {
    if (problem->stochastic_count > MOST_EDGES_FOR_WORLD_COSTS)
        return PCCTP_OK;
    *costs_m = NEW(double, bit(problem->stochastic_count));
    return *costs_m ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status judge(Planner *planner, const Problem *problem, Stop stop, Outcome *outcome,
                    Error *error) {
    TRY(allocate_world_costs(problem, &outcome->world_costs_m, error));
    double began_s = clock_seconds();
    Status status = planner_prepare(planner, problem, stop, error);
    double prepared_s = clock_seconds();
    Verdict verdict = {0};
    if (status == PCCTP_OK)
        status = referee_judge(planner, stop, &verdict, outcome->world_costs_m, error);
    *outcome = (Outcome){.expected_cost_m = verdict.expected_cost_m,
                         .world_costs_m = outcome->world_costs_m,
                         .seconds = (planner->policy ? prepared_s : clock_seconds()) - began_s,
                         .decisions = verdict.decisions,
                         .expansions = planner->expansions,
                         .policy = planner->policy};
    planner->policy = NULL;
    planner_release(planner);
    if (status == PCCTP_OK && outcome->policy &&
        !costs_agree(outcome->policy->expected_cost_m, verdict.expected_cost_m))
        return FAIL(error, PCCTP_BUG, "%s claims %.12g m, but the referee measures %.12g m",
                    planner->name, outcome->policy->expected_cost_m, verdict.expected_cost_m);
    return status;
}

static Status record_failure(Outcome *outcome, Error *error) {
    free(outcome->world_costs_m);
    policy_free(outcome->policy);
    outcome->world_costs_m = NULL;
    outcome->policy = NULL;
    outcome->expected_cost_m = NAN;
    outcome->failure = strdup(error->message);
    return outcome->failure ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status judge_privileged(const Problem *problem, Stop stop, Evaluation *evaluation,
                               Error *error) {
    TRY(allocate_world_costs(problem, &evaluation->privileged_world_costs_m, error));
    TourFinder *finder;
    TRY(tour_finder_create(problem, &finder, error));
    Status status =
        hindsight_cost(finder, problem_first_state(problem), stop, &evaluation->privileged_m,
                       evaluation->privileged_world_costs_m, error);
    tour_finder_free(finder);
    return status;
}

static Status evaluate_all(Lineup *lineup, const Problem *problem, Stop stop,
                           Evaluation *evaluation, Error *error) {
    evaluation->outcomes = NEW(Outcome, lineup->count);
    if (!evaluation->outcomes)
        return FAIL_NO_MEMORY(error);
    evaluation->outcome_count = lineup->count;
    TRY(judge_privileged(problem, stop, evaluation, error));
    for (int i = 0; i < lineup->count; i++) {
        Outcome *outcome = &evaluation->outcomes[i];
        Status status = judge(&lineup->planners[i], problem, stop, outcome, error);
        TRY(status == PCCTP_PLANNER_FAILED ? record_failure(outcome, error) : status);
        if (outcome->expected_cost_m < evaluation->privileged_m &&
            !costs_agree(outcome->expected_cost_m, evaluation->privileged_m))
            return FAIL(error, PCCTP_BUG, "%s drives %.12g m, less than the privileged %.12g m",
                        lineup_name(lineup, i), outcome->expected_cost_m, evaluation->privileged_m);
    }
    return PCCTP_OK;
}

Status evaluate_graph(Lineup *lineup, const Graph *graph, Stop stop, Evaluation *evaluation,
                      Error *error) {
    *evaluation = (Evaluation){0};
    Problem problem;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status = evaluate_all(lineup, &problem, stop, evaluation, error);
    problem_free(&problem);
    return status;
}

void evaluation_free(Evaluation *evaluation) {
    for (int i = 0; i < evaluation->outcome_count; i++) {
        free(evaluation->outcomes[i].failure);
        free(evaluation->outcomes[i].world_costs_m);
        policy_free(evaluation->outcomes[i].policy);
    }
    free(evaluation->outcomes);
    free(evaluation->privileged_world_costs_m);
    *evaluation = (Evaluation){0};
}

double evaluation_regret_m(const Evaluation *evaluation, int index) {
    double regret_m = evaluation->outcomes[index].expected_cost_m - evaluation->privileged_m;
    return regret_m < 0 ? 0 : regret_m;
}
