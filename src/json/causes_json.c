#include "json/causes_json.h"

#include "graph/causes.h"
#include "json/json.h"

/* How far "p" may be from the mean of "p_given", as when both were rounded. */
static const double p_tolerance = 1e-5;

/* Reads up to one more than any cause can have, which is enough to refuse it. */
static bool read_numbers(const json_t *list, double numbers[MOST_CAUSE_STATES + 1], int *count) {
    bool valid = json_array_size(list) > 0;
    for (*count = 0; (size_t)*count < json_array_size(list) && *count <= MOST_CAUSE_STATES;
         ++*count) {
        valid &= json_is_number(json_array_get(list, *count));
        numbers[*count] = json_number_value(json_array_get(list, *count));
    }
    return valid;
}

Status causes_from_json(const json_t *owner, Graph *graph, Error *error) {
    TRY(JSON_CHECK_FINITE(owner, error, "causes"));
    json_t *causes = json_object_get(owner, "causes"), *list;
    if (causes && !json_is_object(causes))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "\"causes\" must give each cause's name a list of weights");
    const char *name;
    json_object_foreach(causes, name, list) {
        double weights[MOST_CAUSE_STATES + 1];
        Cause cause = {name, weights, 0};
        if (!read_numbers(list, weights, &cause.state_count))
            return FAIL(error, PCCTP_BAD_INPUT, "cause \"%s\" must be a list of weights", name);
        TRY(graph_add_cause(graph, cause, error));
    }
    return PCCTP_OK;
}

Status edge_cause_from_json(const json_t *owner, Graph *graph, int edge, Error *error) {
    const json_t *name = json_object_get(owner, "cause"), *list = json_object_get(owner, "p_given");
    name = json_is_null(name) ? NULL : name;
    list = json_is_null(list) ? NULL : list;
    /* In a graph without causes, "cause" alone is the user's own attribute. */
    if (!list && (!name || graph->causes.count == 0))
        return PCCTP_OK;
    TRY(JSON_CHECK_FINITE(owner, error, "cause", "p_given"));
    if (!json_is_string(name))
        return FAIL(error, PCCTP_BAD_INPUT, "\"cause\" is %s",
                    name ? "not a name" : "missing beside \"p_given\"");
    int cause = graph_find_cause(graph, json_string_value(name)), count;
    if (cause == NO_CAUSE)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "unknown cause \"%s\"; it is not among the graph's \"causes\"",
                    json_string_value(name));
    double p_given[MOST_CAUSE_STATES + 1], stated = graph->edges.items[edge].p_blocked;
    if (!read_numbers(list, p_given, &count))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "\"p_given\" must list a chance for each state of cause \"%s\"",
                    json_string_value(name));
    TRY(graph_tie_edge(graph, edge, cause, p_given, count, error));
    double overall = graph->edges.items[edge].p_blocked;
    if (json_object_get(owner, "p") && fabs(stated - overall) > p_tolerance)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "\"p\" is %.9g, which disagrees with the %.9g that \"p_given\" comes to",
                    stated, overall);
    return PCCTP_OK;
}

static void add_numbers(const double *numbers, int count, Text *out) {
    for (int i = 0; i < count; i++) {
        text_add(out, i > 0 ? ", " : "[");
        text_add_real(out, numbers[i]);
    }
    text_add(out, "]");
}

void causes_to_json(const Graph *graph, Text *out) {
    text_add(out, "\"causes\": {");
    for (int i = 0; i < graph->causes.count; i++) {
        const Cause *cause = &graph->causes.items[i];
        text_add(out, i > 0 ? ", " : "");
        json_add_string(out, cause->name);
        text_add(out, ": ");
        add_numbers(cause->weights, cause->state_count, out);
    }
    text_add(out, "}");
}

void edge_cause_to_json(const Graph *graph, const Edge *edge, Text *out) {
    if (!edge->p_given)
        return;
    const Cause *cause = &graph->causes.items[edge->cause];
    text_add(out, ", \"cause\": ");
    json_add_string(out, cause->name);
    text_add(out, ", \"p_given\": ");
    add_numbers(edge->p_given, cause->state_count, out);
}
