#include "base/file.h"
#include "courses/appraise.h"
#include "graph/policy_check.h"
#include "json/graph_json.h"
#include "json/json.h"
#include "json/policy_json.h"

enum { VERSION_1_MOST_TARGETS = 20, VERSION_1_MOST_STOCHASTIC_EDGES = 32 };

/* The memory for the legs of the first pruned copy, which is room for some 100,000. */
static const size_t first_pruning_bytes = (size_t)16 << 20;

bool policy_is_large(const Graph *graph, const Policy *policy) {
    bool wide =
        graph->targets.count - graph_is_target(graph, graph->start) > VERSION_1_MOST_TARGETS ||
        graph_count_stochastic(graph) > VERSION_1_MOST_STOCHASTIC_EDGES;
    return wide || policy->sampled || policy_falls_back(policy);
}

int policy_json_version(const Graph *graph, const Policy *policy) {
    return policy_is_large(graph, policy) || graph->causes.count > 0 || graph->forecast ? 2 : 1;
}

static void add_indices(const int *indices, int first, int count, Text *out) {
    text_add(out, "[");
    for (int i = 0; i < count; i++)
        text_format(out, "%s%d", i > 0 ? ", " : "", indices[first + i]);
    text_add(out, "]");
}

static void add_branch(const char *name, int leg, Text *out) {
    if (leg == POLICY_FALLBACK)
        text_format(out, ", \"%s\": \"" POLICY_JSON_FALLBACK "\"", name);
    else
        text_format(out, ", \"%s\": %d", name, leg);
}

static void add_leg(const Policy *policy, const Leg *leg, Text *out) {
    text_format(out, "{\"from\": %d, \"moves\": ", leg->from);
    add_indices(policy->moves.items, leg->first_move, leg->move_count, out);
    if (leg->attempt != POLICY_END) {
        text_format(out, ", \"attempt\": %d", leg->attempt);
        add_branch("if_open", leg->if_open, out);
        add_branch("if_blocked", leg->if_blocked, out);
    }
    text_add(out, "}");
}

static void add_fallback(const Fallback *fallback, Text *out) {
    text_add(out, "\"fallback\": {\"caution\": ");
    text_add_real(out, fallback->caution);
    text_format(out,
                ", \"exact_tours\": %s, \"order\": ", fallback->exact_tours ? "true" : "false");
    add_indices(fallback->order.items, 0, fallback->order.count, out);
    text_add(out, "},\n");
}

void policy_format(const Graph *graph, const Policy *policy, Text *out) {
    text_format(out,
                "{\"format\": \"" POLICY_JSON_FORMAT "\", \"version\": %d,\n\"expected_cost_m\": ",
                policy_json_version(graph, policy));
    text_add_real(out, policy->expected_cost_m);
    if (policy->sampled) {
        text_add(out, ", \"standard_error_m\": ");
        text_add_real(out, policy->standard_error_m);
    }
    text_add(out, ", \"lower_bound_m\": ");
    text_add_real(out, policy->lower_bound_m);
    text_format(out, ", \"optimal\": %s,\n", policy->optimal ? "true" : "false");
    if (policy_falls_back(policy))
        add_fallback(&policy->fallback, out);
    text_add(out, "\"legs\": [");
    for (int i = 0; i < policy->legs.count; i++) {
        text_add(out, i > 0 ? ",\n  " : "\n  ");
        add_leg(policy, &policy->legs.items[i], out);
    }
    text_add(out, "],\n\"graph\": ");
    graph_format(graph, out);
    text_add(out, "}\n");
}

/* Fails with PCCTP_OVER_LIMIT where the reader would. */
static Status format_readably(const Graph *graph, const Policy *policy, Text *text, Error *error) {
    if (policy->legs.count > POLICY_MOST_LEGS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d legs", POLICY_MOST_LEGS);
    TRY(policy_check(graph, policy, error));
    text_clear(text);
    policy_format(graph, policy, text);
    TRY(text_status(text, error));
    return json_check_size(text->data, text->length, error);
}

static Status check_graph_fits(const Graph *graph, Text *text, Error *error) {
    text_clear(text);
    graph_format(graph, text);
    TRY(text_status(text, error));
    return json_check_size(text->data, text->length, error);
}

static Status format_to_fit(const Graph *graph, const Policy *policy, Policy **pruned, Text *text,
                            Error *error) {
    *pruned = NULL;
    Status status = format_readably(graph, policy, text, error);
    if (status != PCCTP_OVER_LIMIT)
        return status;
    status = check_graph_fits(graph, text, error);
    for (size_t bytes = status == PCCTP_OK ? first_pruning_bytes : 0; bytes > 0; bytes /= 8) {
        TRY(policy_prune(graph, policy, bytes, pruned, error));
        status = format_readably(graph, *pruned, text, error);
        if (status == PCCTP_OK)
            return status;
        policy_free(*pruned);
        *pruned = NULL;
        if (status != PCCTP_OVER_LIMIT)
            return status;
    }
    error_prefix(error, "the graph leaves no room for a policy in a file");
    return status;
}

Status policy_fit_to_file(const Graph *graph, const Policy *policy, Policy **pruned, Error *error) {
    Text text = {0};
    Status status = format_to_fit(graph, policy, pruned, &text, error);
    text_free(&text);
    return status;
}

Status policy_write(const Graph *graph, const Policy *policy, const char *path, Error *error) {
    Text text = {0};
    Policy *pruned;
    Status status = format_to_fit(graph, policy, &pruned, &text, error);
    if (status == PCCTP_OK)
        status = file_write_text(path, &text, error);
    else
        error_prefix(error, "cannot write %s", path);
    policy_free(pruned);
    text_free(&text);
    return status;
}
