#include <stdio.h>

#include "base/escape.h"
#include "evaluate/evaluation.h"
#include "pipeline/cli/command.h"
#include "json/graph_json.h"
#include "json/json.h"

static void add_number(const char *key, double value, Text *out) {
    text_format(out, "\"%s\": %.15g, ", key, value);
}

static void add_outcome_json(const Evaluation *evaluation, int index, Text *out) {
    const Outcome *outcome = &evaluation->outcomes[index];
    if (outcome->failure) {
        text_add(out, "\"failure\": ");
        json_add_string(out, outcome->failure);
        text_add(out, ", ");
    } else {
        add_number("expected_cost", outcome->expected_cost_m, out);
        add_number("expected_regret", evaluation_regret_m(evaluation, index), out);
    }
    if (outcome->policy) {
        text_format(out, "\"optimal\": %s, ", outcome->policy->optimal ? "true" : "false");
        text_add(out, outcome->policy->cut_short ? "\"cut_short\": true, " : "");
        add_number("lower_bound", outcome->policy->lower_bound_m, out);
        add_number("expansions", (double)outcome->expansions, out);
    }
    text_format(out, "\"seconds\": %.6f", outcome->seconds);
}

static void add_json_line(const char *path, const Graph *graph, const Lineup *lineup,
                          const Evaluation *evaluation, Text *out) {
    text_add(out, "{\"graph\": ");
    json_add_string(out, path);
    text_add(out, graph->simulated ? ", \"simulated\": true, " : ", ");
    add_number("privileged", evaluation->privileged_m, out);
    text_add(out, "\"planners\": {");
    for (int i = 0; i < evaluation->outcome_count; i++) {
        text_add(out, i > 0 ? ", " : "");
        json_add_string(out, lineup_name(lineup, i));
        text_add(out, ": {");
        add_outcome_json(evaluation, i, out);
        text_add(out, "}");
    }
    text_add(out, "}}\n");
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
            text_format(out, "%12.1f %10.1f %10.4f", outcome->expected_cost_m,
                        evaluation_regret_m(evaluation, i), outcome->seconds);
        if (outcome->policy && outcome->policy->optimal)
            text_format(out, "  optimal, %ld expansions", outcome->expansions);
        else if (outcome->policy && outcome->policy->cut_short)
            text_format(out, "  stopped at a limit; the optimum is at least %.1f",
                        outcome->policy->lower_bound_m);
        else if (outcome->expansions > 0)
            text_format(out, "  %ld expansions", outcome->expansions);
        text_add(out, "\n");
    }
    text_format(out, "  %-16s %12.1f\n", "privileged", evaluation->privileged_m);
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
    TRY(lineup_open(settings->run.planners, &settings->solver, &settings->planners, &lineup,
                    error));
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
    .description = "Drives each planner through every world of each graph (NetworkX node-link "
                   "JSON), and prints its expected distance and regret.",
    .example = "pcctp solve examples/figure-2.json --planners pcctp,tsp --json",
    .flags = {{"planners", "LIST", "planners to compare, separated by commas",
               .setting = "run.planners"},
              {"time-limit", "S", "seconds for one search, after which its best policy is taken",
               .setting = "solver.time_limit_s"},
              {"json", NULL, .help = "print one line of JSON for each graph"}},
    .run = solve,
};
