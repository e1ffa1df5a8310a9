#include "graph/causes.h"

#include <float.h>
#include <string.h>

/* Weights written with six decimals can be off by this much in all. */
static const double weight_tolerance = 1e-5;

int graph_find_cause(const Graph *graph, const char *name) {
    for (int i = 0; i < graph->causes.count; i++)
        if (strcmp(graph->causes.items[i].name, name) == 0)
            return i;
    return NO_CAUSE;
}

static Status check_cause(const Graph *graph, Cause cause, Error *error) {
    int states = cause.state_count;
    for (int i = 0; i < graph->causes.count; i++)
        states += graph->causes.items[i].state_count;
    if (graph->causes.count == MOST_CAUSES || states > MOST_CAUSE_STATES)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "more than the limit of %d causes, with %d states in all", MOST_CAUSES,
                    MOST_CAUSE_STATES);
    if (graph_find_cause(graph, cause.name) != NO_CAUSE)
        return FAIL(error, PCCTP_BAD_INPUT, "two causes are named \"%s\"", cause.name);
    double total = 0;
    for (int state = 0; state < cause.state_count; state++) {
        if (!(cause.weights[state] >= 0))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "cause \"%s\" has a weight of %g, but none may be below 0", cause.name,
                        cause.weights[state]);
        total += cause.weights[state];
    }
    if (!(fabs(total - 1) <= weight_tolerance))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "the weights of cause \"%s\" sum to %.9g, but must sum to 1", cause.name,
                    total);
    return PCCTP_OK;
}

Status graph_add_cause(Graph *graph, Cause cause, Error *error) {
    TRY(check_cause(graph, cause, error));
    cause.name = arena_format(&graph->arena, "%s", cause.name);
    cause.weights = arena_copy(&graph->arena, cause.weights, sizeof(double) * cause.state_count);
    return cause.name && cause.weights && ARRAY_PUSH(&graph->causes, cause) ? PCCTP_OK
                                                                            : FAIL_NO_MEMORY(error);
}

/* Exactly 0 or 1 only if every possible state says so, however the sum rounds. */
static double overall_chance(const Cause *cause, const double *p_given) {
    double total = 0, blocked = 0;
    bool may_block = false, may_open = false;
    for (int state = 0; state < cause->state_count; state++) {
        total += cause->weights[state];
        blocked += cause->weights[state] * p_given[state];
        may_block |= cause->weights[state] > 0 && p_given[state] > 0;
        may_open |= cause->weights[state] > 0 && p_given[state] < 1;
    }
    return may_block && may_open ? fmin(fmax(blocked / total, DBL_MIN), 1 - DBL_EPSILON)
                                 : may_block;
}

Status graph_tie_edge(Graph *graph, int edge, int cause, const double *p_given, int count,
                      Error *error) {
    const Cause *tied = &graph->causes.items[cause];
    if (count != tied->state_count)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "\"p_given\" has %d chances, but cause \"%s\" has %d states", count, tied->name,
                    tied->state_count);
    for (int state = 0; state < count; state++)
        if (!(p_given[state] >= 0 && p_given[state] <= 1))
            return FAIL(error, PCCTP_BAD_INPUT, "\"p_given\"[%d] is %g, but must be from 0 to 1",
                        state, p_given[state]);
    const double *kept = arena_copy(&graph->arena, p_given, sizeof(double) * count);
    if (!kept)
        return FAIL_NO_MEMORY(error);
    graph->edges.items[edge].cause = cause;
    graph->edges.items[edge].p_given = kept;
    graph->edges.items[edge].p_blocked = overall_chance(tied, kept);
    return PCCTP_OK;
}

bool graph_has_causes(const Graph *graph) {
    for (int i = 0; i < graph->edges.count && graph->causes.count > 0; i++)
        if (graph->edges.items[i].p_given && edge_is_stochastic(&graph->edges.items[i]))
            return true;
    return false;
}

Status graph_view_independent(const Graph *graph, Graph *view, Error *error) {
    *view = *graph;
    view->causes.count = 0;
    view->forecast = NULL;
    view->edges.items = NEW(Edge, graph->edges.count);
    if (!view->edges.items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < graph->edges.count; i++) {
        view->edges.items[i] = graph->edges.items[i];
        view->edges.items[i].p_given = NULL;
    }
    return PCCTP_OK;
}
