#include <stdio.h>

#include "base/escape.h"
#include "evaluate/evaluation.h"
#include "pipeline/cli/command.h"
#include "json/graph_json.h"
#include "json/json.h"

static void add_number(const char *key, double value, Text *out) {
    text_format(out, "\"%s\": %.15g, ", key, value);
}

static void add_flag(const char *key, bool value, Text *out) {
    if (value)
        text_format(out, "\"%s\": true, ", key);
}

static double gap_of(const Evaluation *evaluation, int index) {
    return cost_gap(evaluation->outcomes[index].cost.mean_m, evaluation_lower_bound_m(evaluation));
}

static void add_paired_errors(const Lineup *lineup, const Evaluation *evaluation, int index,
                              Text *out) {
    const Outcome *outcomes = evaluation->outcomes;
    text_add(out, "\"paired_errors\": {");
    for (int other = 0, written = 0; other < evaluation->outcome_count; other++) {
        if (other == index || outcomes[other].failure)
            continue;
        text_add(out, written++ ? ", " : "");
        json_add_string(out, lineup_name(lineup, other));
        text_format(out, ": %.15g",
                    expectation_paired_error_m(&outcomes[index].cost, &outcomes[other].cost));
    }
    text_add(out, "}, ");
}

static void add_costs_json(const Lineup *lineup, const Evaluation *evaluation, int index,
                           Text *out) {
    const Outcome *outcome = &evaluation->outcomes[index];
    add_number("expected_cost", outcome->cost.mean_m, out);
    if (outcome->cost.sampled) {
        add_number("standard_error", outcome->cost.standard_error_m, out);
        add_number("sampled_worlds", outcome->cost.samples.count, out);
        add_paired_errors(lineup, evaluation, index, out);
    }
    add_number("expected_regret", evaluation_regret_m(evaluation, index), out);
    if (outcome->cost.sampled || evaluation->privileged.sampled)
        add_number("regret_standard_error", outcome->regret_error_m, out);
    if (outcome->other_model)
        add_number("missed_targets", outcome->missed_targets, out);
    if (outcome->missed_error > 0)
        add_number("missed_standard_error", outcome->missed_error, out);
    add_flag("heuristic_tours", outcome->heuristic_tours, out);
}

static void add_outcome_json(const Lineup *lineup, const Evaluation *evaluation, int index,
                             Text *out) {
    const Outcome *outcome = &evaluation->outcomes[index];
    if (outcome->failure) {
        text_add(out, "\"failure\": ");
        json_add_string(out, outcome->failure);
        text_add(out, ", ");
    } else {
        add_costs_json(lineup, evaluation, index, out);
    }
    if (outcome->policy) {
        text_format(out, "\"optimal\": %s, ", outcome->policy->optimal ? "true" : "false");
        add_flag("cut_short", outcome->policy->cut_short, out);
        add_number("lower_bound", outcome->policy->lower_bound_m, out);
        if (!outcome->policy->optimal && outcome->missed_targets == 0 &&
            !isnan(gap_of(evaluation, index)))
            add_number("gap", gap_of(evaluation, index), out);
        add_number("expansions", (double)outcome->expansions, out);
    }
    text_format(out, "\"seconds\": %.6f", outcome->seconds);
}

static void add_json_line(const char *path, const Graph *graph, const Lineup *lineup,
                          const Evaluation *evaluation, Text *out) {
    text_add(out, "{\"graph\": ");
    json_add_string(out, path);
    text_add(out, ", ");
    add_flag("simulated", graph->simulated, out);
    add_number("privileged", evaluation->privileged.mean_m, out);
    if (evaluation->privileged.sampled)
        add_number("privileged_standard_error", evaluation->privileged.standard_error_m, out);
    add_flag("privileged_heuristic_tours", evaluation->heuristic_tours, out);
    text_add(out, "\"planners\": {");
    for (int i = 0; i < evaluation->outcome_count; i++) {
        text_add(out, i > 0 ? ", " : "");
        json_add_string(out, lineup_name(lineup, i));
        text_add(out, ": {");
        add_outcome_json(lineup, evaluation, i, out);
        text_add(out, "}");
    }
    text_add(out, "}}\n");
}

static void add_cost_notes(const Expectation *cost, bool heuristic_tours, Text *out) {
    if (cost->sampled)
        text_format(out, "  sampled, standard error %.*f m", cost->standard_error_m < 1 ? 3 : 1,
                    cost->standard_error_m);
    text_add(out, heuristic_tours ? "  tours not proven shortest" : "");
}

static void add_search_notes(const Evaluation *evaluation, int index, Text *out) {
    const Outcome *outcome = &evaluation->outcomes[index];
    const Policy *policy = outcome->policy;
    if (policy && policy->optimal)
        text_format(out, "  optimal, %ld expansions", outcome->expansions);
    else if (policy && policy->cut_short && policy->lower_bound_m > 0)
        text_format(out, "  stopped at a limit; the optimum is at least %.1f, a gap of %.2f%%",
                    evaluation_lower_bound_m(evaluation), 100 * gap_of(evaluation, index));
    else if (policy && policy->cut_short)
        text_add(out, "  stopped at a limit");
    else if (outcome->expansions > 0)
        text_format(out, "  %ld expansions", outcome->expansions);
}

static void add_table(const char *path, const Graph *graph, const Lineup *lineup,
                      const Evaluation *evaluation, Text *out) {
    escape_terminal(out, path);
    text_format(out, ": targets %d, stochastic edges %d%s\n", graph->targets.count,
                graph_count_stochastic(graph), graph->simulated ? " (simulated data)" : "");
    text_format(out, "  %-16s %12s %10s %10s\n", "planner", "expected m", "regret m", "seconds");
    for (int i = 0; i < evaluation->outcome_count; i++) {
        const Outcome *outcome = &evaluation->outcomes[i];
        text_format(out, "  %-16s ", lineup_name(lineup, i));
        if (outcome->failure)
            text_format(out, "failed: %s", outcome->failure);
        else
            text_format(out, "%12.1f %10.1f %10.4f", outcome->cost.mean_m,
                        evaluation_regret_m(evaluation, i), outcome->seconds);
        add_cost_notes(&outcome->cost, outcome->heuristic_tours, out);
        if (outcome->other_model && !outcome->failure)
            text_format(out, "  misses %.3g reachable targets", outcome->missed_targets);
        add_search_notes(evaluation, i, out);
        text_add(out, "\n");
    }
    bool noted = evaluation->privileged.sampled || evaluation->heuristic_tours;
    text_format(out, "  %-16s %12.1f%*s", "privileged", evaluation->privileged.mean_m,
                noted ? 22 : 0, "");
    add_cost_notes(&evaluation->privileged, evaluation->heuristic_tours, out);
    text_add(out, "\n");
}

static Status first_failure(const Lineup *lineup, const Evaluation *evaluation, Error *error) {
    for (int i = 0; i < evaluation->outcome_count; i++)
        if (evaluation->outcomes[i].failure)
            return FAIL(error, PCCTP_PLANNER_FAILED, "%s failed: %s", lineup_name(lineup, i),
                        evaluation->outcomes[i].failure);
    return PCCTP_OK;
}

static Status solve_file(const char *path, Lineup *lineup, bool as_json, Error *error) {
    Graph *graph;
    TRY(graph_read(path, &graph, error));
    Evaluation evaluation;
    Text out = {0};
    Status status = evaluate_graph(lineup, graph, (Stop){0}, &evaluation, error);
    if (status == PCCTP_OK) {
        (as_json ? add_json_line : add_table)(path, graph, lineup, &evaluation, &out);
        fputs(text_string(&out), stdout);
        fflush(stdout);
        status = text_status(&out, error);
    }
    if (status == PCCTP_OK)
        status = first_failure(lineup, &evaluation, error);
    if (status != PCCTP_OK)
        error_prefix(error, "%s", path);
    text_free(&out);
    evaluation_free(&evaluation);
    graph_free(graph);
    return status;
}

static Status solve(Invocation *call, Error *error) {
    const Settings *settings = &call->settings;
    Lineup *lineup;
    TRY(lineup_open(settings->run.planners, settings_for_lineup(settings), &lineup, error));
    Status worst = PCCTP_OK;
    for (int i = 0; i < call->operands.count; i++) {
        /* One bad file must not cost the answers for the others. */
        Error fault;
        Status status =
            solve_file(call->operands.items[i], lineup, flag_given(call, "json"), &fault);
        if (status != PCCTP_OK) {
            error_print(status, &fault);
            worst = status;
        }
    }
    lineup_close(lineup);
    return worst;
}

const Command solve_command = {
    .name = "solve",
    .summary = "find the best policy on a graph, and compare planners on it",
    .operands = "GRAPH...",
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .description = "Drives each planner through every world of each graph, or a sample where they "
                   "are too many (NetworkX node-link "
                   "JSON), and prints its expected distance and regret.",
    .example = "pcctp solve examples/figure-2.json --planners pcctp,tsp --json",
    .flags = {{"planners", "LIST", "planners to compare, separated by commas",
               .setting = "run.planners"},
              {"time-limit", "S", "seconds for one solve, after which its best policy is taken",
               .setting = "solver.time_limit_s"},
              {"json", NULL, .help = "print one line of JSON for each graph"}},
    .run = solve,
};
