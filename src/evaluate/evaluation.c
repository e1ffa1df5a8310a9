#include "evaluate/evaluation.h"

#include <float.h>
#include <string.h>

#include "courses/privileged.h"
#include "evaluate/mismatch.h"
#include "evaluate/referee.h"
#include "graph/causes.h"
#include "graph/world_model.h"

/* Where no search has used up the limit, following every course may take this share of it. */
static const double ample_share = 0.2;

struct Lineup {
    LineupOptions options;
    int count;
    Planner planners[];
};

static Status open_planners(StringList names, Lineup *lineup, Error *error) {
    if (names.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "the list of planners is empty");
    for (int i = 0; i < names.count; i++) {
        Planner *planner = &lineup->planners[lineup->count++];
        const LineupOptions *options = &lineup->options;
        TRY(options->callbacks && options->callbacks[i].entry
                ? planner_open_callbacks(names.items[i], options->callbacks[i], options->solver,
                                         options->planners, planner, error)
                : planner_open(names.items[i], options->solver, options->planners, planner, error));
        for (int earlier = 0; earlier < i; earlier++)
            if (strcmp(lineup->planners[earlier].name, planner->name) == 0)
                return FAIL(error, PCCTP_BAD_INPUT, "two planners are named '%s'", planner->name);
    }
    return PCCTP_OK;
}

Status lineup_open(StringList names, LineupOptions options, Lineup **lineup, Error *error) {
    *lineup = calloc(1, sizeof(Lineup) + names.count * sizeof(Planner));
    if (!*lineup)
        return FAIL_NO_MEMORY(error);
    (*lineup)->options = options;
    Status status = open_planners(names, *lineup, error);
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

const PlannerEntry *lineup_entry(const Lineup *lineup, int index) {
    return &lineup->planners[index].entry;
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

static Status record_failure(Outcome *outcome, Error *error) {
    free(outcome->world_costs_m);
    policy_free(outcome->policy);
    expectation_free(&outcome->cost);
    outcome->world_costs_m = NULL;
    outcome->policy = NULL;
    outcome->cost.mean_m = NAN;
    outcome->failure = strdup(error->message);
    return outcome->failure ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* One graph as each PlannerModel has it. All zeros is safe to free. */
typedef struct {
    Problem problems[MODEL_FORECAST + 1]; /* each is made when it is first wanted */
    Graph independent;
} Models;

/* Where the model is the true one after all, so is the problem. */
static Status problem_for(Models *models, PlannerModel model, const Problem **problem,
                          Error *error) {
    const Problem *truth = *problem = &models->problems[MODEL_TRUE];
    if (model == MODEL_TRUE || (model == MODEL_INDEPENDENT && truth->causes.count == 0))
        return PCCTP_OK;
    if (model == MODEL_FORECAST && !truth->graph->forecast)
        return FAIL(error, PCCTP_PLANNER_FAILED, "the graph has no forecast to plan on");
    Problem *own = &models->problems[model == MODEL_FORECAST ? MODEL_FORECAST : MODEL_INDEPENDENT];
    *problem = own;
    if (own->graph)
        return PCCTP_OK;
    if (model == MODEL_INDEPENDENT)
        TRY(graph_view_independent(truth->graph, &models->independent, error));
    TRY(problem_init(own, model == MODEL_FORECAST ? truth->graph->forecast : &models->independent,
                     error));
    own->work = truth->work;
    return PCCTP_OK;
}

static Status prepare(Planner *planner, Models *models, Stop stop, Error *error) {
    const Problem *problem;
    TRY(problem_for(models, planner->entry.model, &problem, error));
    return planner_prepare(planner, problem, stop, error);
}

/* A planner that makes a policy does its work here, and then needs nothing else. */
static Status make_policy(Planner *planner, Models *models, Stop stop, Outcome *outcome,
                          Error *error) {
    double began_s = clock_seconds();
    Status status = prepare(planner, models, stop, error);
    outcome->seconds = clock_seconds() - began_s;
    outcome->expansions = planner->expansions;
    return status == PCCTP_PLANNER_FAILED ? record_failure(outcome, error) : status;
}

static Status judge_on_own_model(Planner *planner, Effort effort, Outcome *outcome, Error *error) {
    TRY(referee_judge(planner, effort, outcome->world_costs_m, &outcome->cost, &outcome->decisions,
                      error));
    const Policy *policy = planner->policy;
    if (policy && !policy->sampled && !outcome->cost.sampled &&
        !costs_agree(policy->expected_cost_m, outcome->cost.mean_m))
        return FAIL(error, PCCTP_BUG, "%s claims %.12g m, but the referee measures %.12g m",
                    planner->name, policy->expected_cost_m, outcome->cost.mean_m);
    return PCCTP_OK;
}

/* A planner that takes edges as independent gives up only what it has seen to be cut off. */
static Status judge_on_other_model(Planner *planner, const Problem *truth, Effort effort,
                                   Outcome *outcome, Error *error) {
    Expectation missed = {0};
    Status status = mismatch_judge(planner, truth, effort, outcome->world_costs_m, &outcome->cost,
                                   planner->entry.model == MODEL_FORECAST ? &missed : NULL,
                                   &outcome->decisions, error);
    outcome->other_model = true;
    outcome->missed_targets = missed.mean_m;
    outcome->missed_error = missed.standard_error_m;
    expectation_free(&missed);
    if (planner->policy) {
        planner->policy->optimal = false;
        planner->policy->lower_bound_m = 0;
    }
    return status;
}

static Status judge(Planner *planner, Models *models, Effort effort, Outcome *outcome,
                    Error *error) {
    const Problem *truth = &models->problems[MODEL_TRUE];
    TRY(allocate_world_costs(truth, &outcome->world_costs_m, error));
    double began_s = clock_seconds();
    Status status = planner->policy ? PCCTP_OK : prepare(planner, models, effort.stop, error);
    if (status == PCCTP_OK)
        status = planner->problem == truth
                     ? judge_on_own_model(planner, effort, outcome, error)
                     : judge_on_other_model(planner, truth, effort, outcome, error);
    outcome->seconds = planner->policy ? outcome->seconds : clock_seconds() - began_s;
    outcome->heuristic_tours = planner->heuristic_tours;
    outcome->policy = planner->policy;
    planner->policy = NULL;
    planner_release(planner);
    return status == PCCTP_PLANNER_FAILED ? record_failure(outcome, error) : status;
}

static Status judge_privileged(const Problem *problem, TourStyle style, Effort effort,
                               Evaluation *evaluation, Error *error) {
    TRY(allocate_world_costs(problem, &evaluation->privileged_world_costs_m, error));
    TourFinder *finder;
    TRY(tour_finder_create(problem, style, &finder, error));
    evaluation->heuristic_tours = !style.exact;
    Status status = expect(problem, privileged_agent(finder), effort,
                           evaluation->privileged_world_costs_m, &evaluation->privileged, error);
    tour_finder_free(finder);
    return status;
}

static Effort effort_for(const Lineup *lineup, const Problem *problem, const Budget *budget) {
    Effort effort =
        effort_for_a_result(problem, budget, world_series(problem, lineup->options.seed));
    if (lineup->options.referee->worlds > 0)
        effort.worlds = (int)fmax(lineup->options.referee->worlds, FEWEST_WORLDS);
    /* A planner with limits of its own says nothing of the shared ones, and must not change how the
     * others are judged. */
    for (const Planner *planner = lineup->planners; planner < lineup->planners + lineup->count;
         planner++)
        if (planner->policy && planner->policy->cut_short && !planner->entry.sets_solver)
            return effort;
    double ample = budget_is_endless(budget) ? 0x1p62 : ample_share * (double)budget_worth(budget);
    effort.exact_work = (Work)fmax(ample, (double)effort.exact_work);
    return effort;
}

/* With causes, the chance of being open is 1 less that of being blocked, so it is exact only to
 * DBL_EPSILON. That shows where edges that are all but never open dwarf the whole cost. */
static double rounding_of_chances_m(const Problem *problem) {
    double all_m = 0;
    for (int i = 0; problem->causes.count > 0 && i < problem->graph->edges.count; i++)
        all_m += problem->graph->edges.items[i].length_m;
    return 4 * DBL_EPSILON * problem->stochastic_count * all_m;
}

static Status check_against_bound(const Lineup *lineup, const Problem *problem,
                                  const Evaluation *evaluation, Error *error) {
    double bound_m = evaluation_lower_bound_m(evaluation);
    double least_m = bound_m - rounding_of_chances_m(problem);
    for (int i = 0; i < lineup->count; i++) {
        const Expectation *cost = &evaluation->outcomes[i].cost;
        if (!evaluation->outcomes[i].other_model && !cost->sampled && cost->mean_m < least_m &&
            !costs_agree(cost->mean_m, bound_m))
            return FAIL(error, PCCTP_BUG,
                        "%s drives %.12g m, less than the proven bound of %.12g m",
                        lineup_name(lineup, i), cost->mean_m, bound_m);
    }
    return PCCTP_OK;
}

static Status evaluate_all(Lineup *lineup, Models *models, Stop stop, Evaluation *evaluation,
                           Error *error) {
    const Problem *problem = &models->problems[MODEL_TRUE];
    Outcome *outcomes = evaluation->outcomes = NEW(Outcome, lineup->count);
    if (!outcomes)
        return FAIL_NO_MEMORY(error);
    evaluation->outcome_count = lineup->count;
    for (int i = 0; i < lineup->count; i++)
        if (lineup->planners[i].kind->decide == planner_follow_policy)
            TRY(make_policy(&lineup->planners[i], models, stop, &outcomes[i], error));
    Budget budget = budget_start(lineup->options.solver, problem, stop);
    Effort effort = effort_for(lineup, problem, &budget);
    TRY(judge_privileged(problem, tour_style_optimistic(problem, budget.bytes), effort, evaluation,
                         error));
    for (int i = 0; i < lineup->count; i++) {
        if (!outcomes[i].failure)
            TRY(judge(&lineup->planners[i], models, effort, &outcomes[i], error));
        outcomes[i].regret_error_m =
            expectation_paired_error_m(&outcomes[i].cost, &evaluation->privileged);
    }
    return check_against_bound(lineup, problem, evaluation, error);
}

Status evaluate_graph(Lineup *lineup, const Graph *graph, Stop stop, Evaluation *evaluation,
                      Error *error) {
    *evaluation = (Evaluation){0};
    Models models = {0};
    Status status = problem_init(&models.problems[MODEL_TRUE], graph, error);
    if (status == PCCTP_OK)
        status = evaluate_all(lineup, &models, stop, evaluation, error);
    for (int i = 0; i < lineup->count; i++)
        planner_release(&lineup->planners[i]);
    for (int model = 0; model < COUNT_OF(models.problems); model++)
        problem_free(&models.problems[model]);
    free(models.independent.edges.items);
    return status;
}

void evaluation_free(Evaluation *evaluation) {
    for (int i = 0; i < evaluation->outcome_count; i++) {
        free(evaluation->outcomes[i].failure);
        free(evaluation->outcomes[i].world_costs_m);
        expectation_free(&evaluation->outcomes[i].cost);
        policy_free(evaluation->outcomes[i].policy);
    }
    free(evaluation->outcomes);
    free(evaluation->privileged_world_costs_m);
    expectation_free(&evaluation->privileged);
    *evaluation = (Evaluation){0};
}

static bool privileged_is_proven(const Evaluation *evaluation) {
    return !evaluation->privileged.sampled && !evaluation->heuristic_tours;
}

double evaluation_regret_m(const Evaluation *evaluation, int index) {
    const Expectation *cost = &evaluation->outcomes[index].cost;
    double regret_m = cost->mean_m - evaluation->privileged.mean_m;
    return regret_m < 0 && evaluation->outcomes[index].missed_targets == 0 && !cost->sampled &&
                   privileged_is_proven(evaluation)
               ? 0
               : regret_m;
}

double evaluation_lower_bound_m(const Evaluation *evaluation) {
    double bound_m = privileged_is_proven(evaluation) ? evaluation->privileged.mean_m : 0;
    for (int i = 0; i < evaluation->outcome_count; i++)
        if (evaluation->outcomes[i].policy)
            bound_m = fmax(bound_m, evaluation->outcomes[i].policy->lower_bound_m);
    return bound_m;
}
