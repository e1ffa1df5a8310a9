#include <limits.h>
#include <string.h>

#include "base/file.h"
#include "graph/policy_check.h"
#include "json/graph_json.h"
#include "json/json.h"
#include "json/policy_json.h"
#include "json/versioned.h"

static const VersionedFormat policy_file = {POLICY_JSON_FORMAT, POLICY_JSON_VERSION};

static Status read_index(const json_t *value, const char *what, int *index, Error *error) {
    if (!json_is_integer(value) || json_integer_value(value) < 0 ||
        json_integer_value(value) > INT_MAX)
        return FAIL(error, PCCTP_BAD_INPUT, "%s must be a whole number from 0", what);
    *index = (int)json_integer_value(value);
    return PCCTP_OK;
}

static Status read_branch(const json_t *value, const char *what, int version, int *leg,
                          Error *error) {
    if (version == 1 || !json_is_string(value))
        return read_index(value, what, leg, error);
    if (strcmp(json_string_value(value), POLICY_JSON_FALLBACK) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s must be a leg or \"" POLICY_JSON_FALLBACK "\"",
                    what);
    *leg = POLICY_FALLBACK;
    return PCCTP_OK;
}

static Status read_leg(const json_t *object, int version, Policy *policy, Error *error) {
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
        TRY(read_branch(if_open, "'if_open'", version, &leg.if_open, error));
        TRY(read_branch(if_blocked, "'if_blocked'", version, &leg.if_blocked, error));
    }
    return ARRAY_PUSH(&policy->legs, leg) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status read_fallback(const json_t *object, Fallback *fallback, Error *error) {
    if (!json_is_object(object))
        return FAIL(error, PCCTP_BAD_INPUT, "a branch leads to it, so it must be an object");
    int exact_tours;
    TRY(json_read_field(object, "caution", "F", &fallback->caution, error));
    TRY(json_read_field(object, "exact_tours", "b", &exact_tours, error));
    fallback->exact_tours = exact_tours;
    const json_t *order = json_object_get(object, "order");
    if (!json_is_array(order))
        return FAIL(error, PCCTP_BAD_INPUT, "'order' must be a list");
    for (size_t i = 0; i < json_array_size(order); i++) {
        int node;
        TRY(read_index(json_array_get(order, i), "each node of the order", &node, error));
        if (!ARRAY_PUSH(&fallback->order, node))
            return FAIL_NO_MEMORY(error);
    }
    return PCCTP_OK;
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
    int version = (int)json_integer_value(json_object_get(root, "version"));
    policy->sampled = version > 1 && json_object_get(root, "standard_error_m");
    if (policy->sampled)
        TRY(json_read_field(root, "standard_error_m", "F", &policy->standard_error_m, error));
    if (json_array_size(legs) > POLICY_MOST_LEGS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d legs", POLICY_MOST_LEGS);
    Status status = graph_from_json(graph_json, graph, error);
    /* Release 0.1 wrote version 1 for graphs whose paths it had not checked. */
    if (status == PCCTP_OK && version > 1)
        status = graph_check_paths(*graph, error);
    if (status != PCCTP_OK)
        error_prefix(error, "graph");
    for (size_t i = 0; status == PCCTP_OK && i < json_array_size(legs); i++) {
        status = read_leg(json_array_get(legs, i), version, policy, error);
        if (status != PCCTP_OK)
            error_prefix(error, "legs[%zu]", i);
    }
    if (status == PCCTP_OK && policy_falls_back(policy)) {
        status = read_fallback(json_object_get(root, "fallback"), &policy->fallback, error);
        if (status != PCCTP_OK)
            error_prefix(error, "fallback");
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
    Status status = file_read_text(path, JSON_MOST_FILE_BYTES, &text, error);
    if (status == PCCTP_OK) {
        status = policy_parse(text_string(&text), text.length, graph, policy, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&text);
    return status;
}
