#include "json/policy_json.h"

#include <limits.h>

#include "base/file.h"
#include "graph/policy_check.h"
#include "json/graph_json.h"
#include "json/json.h"
#include "json/versioned.h"

static const VersionedFormat policy_file = {"pcctp-policy", POLICY_JSON_VERSION};
static const size_t largest_file_bytes = (size_t)64 << 20;

static Status read_index(const json_t *value, const char *what, int *index, Error *error) {
    if (!json_is_integer(value) || json_integer_value(value) < 0 ||
        json_integer_value(value) > INT_MAX)
        return FAIL(error, PCCTP_BAD_INPUT, "%s must be a whole number from 0", what);
    *index = (int)json_integer_value(value);
    return PCCTP_OK;
}

static Status read_leg(const json_t *object, Policy *policy, Error *error) {
    Leg leg = {.first_move = policy->moves.count,
               .attempt = POLICY_END,
               .if_open = POLICY_END,
               .if_blocked = POLICY_END};
    TRY(read_index(json_object_get(object, "from"), "'from'", &leg.from, error));
    const json_t *moves = json_object_get(object, "moves");
    if (!json_is_array(moves))
        return FAIL(error, PCCTP_BAD_INPUT, "'moves' must be a list");
    for (; (size_t)leg.move_count < json_array_size(moves); leg.move_count++) {
        int move;
        TRY(read_index(json_array_get(moves, leg.move_count), "each move", &move, error));
        if (!ARRAY_PUSH(&policy->moves, move))
            return FAIL_NO_MEMORY(error);
    }
    const json_t *attempt = json_object_get(object, "attempt");
    const json_t *if_open = json_object_get(object, "if_open");
    const json_t *if_blocked = json_object_get(object, "if_blocked");
    if (attempt || if_open || if_blocked) {
        TRY(read_index(attempt, "'attempt'", &leg.attempt, error));
        TRY(read_index(if_open, "'if_open'", &leg.if_open, error));
        TRY(read_index(if_blocked, "'if_blocked'", &leg.if_blocked, error));
    }
    return ARRAY_PUSH(&policy->legs, leg) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status read_policy(json_t *root, Graph **graph, Policy *policy, Error *error) {
    json_t *legs, *graph_json;
    int optimal;
    TRY(json_read_field(root, "expected_cost_m", "F", &policy->expected_cost_m, error));
    TRY(json_read_field(root, "lower_bound_m", "F", &policy->lower_bound_m, error));
    TRY(json_read_field(root, "optimal", "b", &optimal, error));
    TRY(json_read_field(root, "legs", "o", &legs, error));
    TRY(json_read_field(root, "graph", "o", &graph_json, error));
    policy->optimal = optimal;
    if (json_array_size(legs) > POLICY_MOST_LEGS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d legs", POLICY_MOST_LEGS);
    Status status = graph_from_json(graph_json, graph, error);
    if (status != PCCTP_OK)
        error_prefix(error, "graph");
    for (size_t i = 0; status == PCCTP_OK && i < json_array_size(legs); i++) {
        status = read_leg(json_array_get(legs, i), policy, error);
        if (status != PCCTP_OK)
            error_prefix(error, "legs[%zu]", i);
    }
    return status == PCCTP_OK ? policy_check(*graph, policy, error) : status;
}

Status policy_parse(const char *text, size_t length, Graph **graph, Policy **policy, Error *error) {
    *graph = NULL;
    *policy = NULL;
    json_t *root;
    TRY(versioned_parse(&policy_file, text, length, &root, error));
    *policy = NEW(Policy, 1);
    Status status = *policy ? read_policy(root, graph, *policy, error) : FAIL_NO_MEMORY(error);
    json_decref(root);
    if (status != PCCTP_OK) {
        graph_free(*graph);
        policy_free(*policy);
        *graph = NULL;
        *policy = NULL;
    }
    return status;
}

Status policy_read(const char *path, Graph **graph, Policy **policy, Error *error) {
    *graph = NULL;
    *policy = NULL;
    Text text = {0};
    Status status = file_read_text(path, largest_file_bytes, &text, error);
    if (status == PCCTP_OK) {
        status = policy_parse(text_string(&text), text.length, graph, policy, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&text);
    return status;
}

static void format_leg(const Policy *policy, const Leg *leg, Text *out) {
    text_format(out, "{\"from\": %d, \"moves\": [", leg->from);
    for (int i = 0; i < leg->move_count; i++)
        text_format(out, "%s%d", i > 0 ? ", " : "", policy->moves.items[leg->first_move + i]);
    text_add(out, "]");
    if (leg->attempt != POLICY_END)
        text_format(out, ", \"attempt\": %d, \"if_open\": %d, \"if_blocked\": %d", leg->attempt,
                    leg->if_open, leg->if_blocked);
    text_add(out, "}");
}

void policy_format(const Graph *graph, const Policy *policy, Text *out) {
    text_format(out,
                "{\"format\": \"%s\", \"version\": %d,\n\"expected_cost_m\": ", policy_file.name,
                policy_file.version);
    text_add_real(out, policy->expected_cost_m);
    text_add(out, ", \"lower_bound_m\": ");
    text_add_real(out, policy->lower_bound_m);
    text_format(out, ", \"optimal\": %s,\n\"legs\": [", policy->optimal ? "true" : "false");
    for (int i = 0; i < policy->legs.count; i++) {
        text_add(out, i > 0 ? ",\n  " : "\n  ");
        format_leg(policy, &policy->legs.items[i], out);
    }
    text_add(out, "],\n\"graph\": ");
    graph_format(graph, out);
    text_add(out, "}\n");
}

Status policy_write(const Graph *graph, const Policy *policy, const char *path, Error *error) {
    Text text = {0};
    policy_format(graph, policy, &text);
    Status status = file_write_text(path, &text, error);
    text_free(&text);
    return status;
}
