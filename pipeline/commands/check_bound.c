#include <stdio.h>

#include "base/escape.h"
#include "evaluate/bound_check.h"
#include "pipeline/cli/command.h"
#include "planners/bound_source.h"
#include "json/graph_json.h"

static void print_check(const char *path, const Problem *problem, const BoundCheck *check) {
    Text line = {0}, shown = {0};
    text_format(&line, "%s%s: ", path, problem->graph->simulated ? " (simulated data)" : "");
    if (check->overestimates) {
        text_format(&line, "overestimates: bound %.10g m, true cost to go %.10g m, ",
                    check->bound_m, check->truth_m);
        problem_describe_state(problem, &check->state, &line);
    } else if (check->complete) {
        text_format(&line, "admissible in all %ld states, on average %.1f%% of the true cost",
                    check->states, 100 * check->mean_ratio);
    } else {
        text_format(&line,
                    "no overestimate in %ld states, but the limits ended the check after those "
                    "with up to %d targets and ambiguous edges",
                    check->states, check->checked_size);
    }
    escape_terminal(&shown, text_string(&line));
    puts(text_string(&shown));
    fflush(stdout);
    text_free(&line);
    text_free(&shown);
}

static Status check_problem(const Problem *problem, const BoundSource *source,
                            const SolverOptions *options, BoundCheck *check, Error *error) {
    Budget half = budget_start(options, problem, (Stop){0});
    half.bytes /= 2;
    Places places;
    TourFinder *finder = NULL;
    Heuristic heuristic = {0};
    Status status = places_init(&places, problem, error);
    if (status == PCCTP_OK)
        status =
            tour_finder_create(problem, tour_style_optimistic(problem, SIZE_MAX), &finder, error);
    if (status == PCCTP_OK)
        status = bound_source_make(source, &places, finder, half, &heuristic, error);
    if (status == PCCTP_OK)
        status = bound_check(&places, heuristic, half, check, error);
    heuristic_free(&heuristic);
    tour_finder_free(finder);
    places_free(&places);
    return status;
}

static Status check_file(const char *path, const BoundSource *source, const SolverOptions *options,
                         int *overestimated, Error *error) {
    Graph *graph;
    TRY(graph_read(path, &graph, error));
    Problem problem;
    BoundCheck check;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status = check_problem(&problem, source, options, &check, error);
    if (status == PCCTP_OK) {
        print_check(path, &problem, &check);
        *overestimated += check.overestimates;
    } else {
        error_prefix(error, "%s", path);
    }
    problem_free(&problem);
    graph_free(graph);
    return status;
}

static Status check_bound(Invocation *call, Error *error) {
    BoundSource source;
    int overestimated = 0;
    Status status = bound_source_open(flag_value(call, "bound"), &source, error);
    for (int i = 0; status == PCCTP_OK && i < call->operands.count; i++)
        status = check_file(call->operands.items[i], &source, &call->settings.solver,
                            &overestimated, error);
    bound_source_close(&source);
    if (status == PCCTP_OK && overestimated > 0)
        return FAIL(error, PCCTP_PLANNER_FAILED, "the bound overestimates on %d of %d graphs",
                    overestimated, call->operands.count);
    return status;
}

const Command check_bound_command = {
    .name = "check-bound",
    .summary = "test whether a bound for AO* ever overestimates",
    .operands = "GRAPH...",
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .description = "Compares a bound with the true cost to go in every state of each graph, "
                   "smallest first, and prints the first state on which it overestimates.",
    .example = "pcctp check-bound examples/figure-2.json --bound ./mine.so",
    .flags = {{"bound", "BOUND", "none, critical, hindsight, or a plug-in's .so file",
               .required = true},
              {"time-limit", "S", "seconds for one graph", .setting = "solver.time_limit_s"}},
    .run = check_bound,
};
