#include "pipeline/report/maps.h"

#include <stdio.h>

#include "base/escape.h"
#include "pipeline/report/table.h"

typedef ARRAY(Point) Polyline;

/* Adds the edge's path, starting from `*node`, and moves `*node` to its other end. */
static bool follow_edge(const Graph *graph, int index, int *node, Polyline *line) {
    const Edge *edge = &graph->edges.items[index];
    bool forwards = edge->u == *node;
    *node = edge_other_end(edge, *node);
    for (int i = 0; i < edge->path_count; i++)
        if (!ARRAY_PUSH(line, edge->path[forwards ? i : edge->path_count - 1 - i]))
            return false;
    return ARRAY_PUSH(line, graph->nodes.items[*node].position);
}

static bool trace_open_route(const Graph *graph, const Policy *policy, Polyline *line) {
    int node = graph->start;
    bool fits = ARRAY_PUSH(line, graph->nodes.items[node].position);
    for (int next = 0; fits && next != POLICY_END; next = policy->legs.items[next].if_open) {
        const Leg *leg = &policy->legs.items[next];
        for (int i = 0; fits && i < leg->move_count; i++)
            fits = follow_edge(graph, policy->moves.items[leg->first_move + i], &node, line);
        if (fits && leg->attempt != POLICY_END)
            fits = follow_edge(graph, leg->attempt, &node, line);
    }
    return fits;
}

typedef struct {
    Mask mask;
    Graph *graph;
    Policy *policy;
    Polyline route;
    Text title;
} MapParts;

static Status read_parts(const Results *results, const InstanceRow *instance, MapParts *parts,
                         Error *error) {
    const Tables *tables = &results->tables;
    const LakeRow *lake = &tables->lakes.items[instance->lake];
    if (lake->has_mask)
        TRY(results_read_mask(results, instance->lake, &parts->mask, error));
    TRY(results_read_graph(results, (int)(instance - tables->instances.items), &parts->graph,
                           error));
    for (int i = 0; i < instance->outcome_count && !parts->policy; i++)
        if (tables->outcomes.items[instance->first_outcome + i].has_policy)
            TRY(results_read_policy(results, instance->first_outcome + i, &parts->policy, error));
    if (parts->policy && parts->graph->has_positions &&
        !trace_open_route(parts->graph, parts->policy, &parts->route))
        return FAIL_NO_MEMORY(error);

    text_format(&parts->title, *lake->name ? "%s (%s)" : "%s%s", lake->name, lake->id);
    text_format(&parts->title, ", %d targets", instance->targets);
    return text_status(&parts->title, error);
}

Status maps_write_instance(const Results *results, const InstanceRow *instance, const char *id,
                           Text *out, Error *error) {
    MapParts parts = {0};
    Status status = read_parts(results, instance, &parts, error);
    if (status == PCCTP_OK) {
        MapLine route = {parts.route.items, parts.route.count, MAP_ROUTE, "route if all is open"};
        Map map = {.graph = parts.graph,
                   .mask = parts.mask.probability ? &parts.mask : NULL,
                   .title = parts.title.data,
                   .id = id,
                   .lines = &route,
                   .line_count = route.count > 0};
        status = map_draw(&map, out, error);
    }
    free(parts.mask.probability);
    graph_free(parts.graph);
    policy_free(parts.policy);
    free(parts.route.items);
    text_free(&parts.title);
    return status;
}

/* NULL once no instance on a lake that is not `taken` saves anything. */
static const InstanceRow *best_remaining(const Study *study, const bool *taken) {
    const InstanceRow *best = NULL;
    double best_m = 0;
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        double saving_m = measure_saving_m(study, instance, study->pcctp);
        if (saving_m > best_m && !taken[instance->lake]) {
            best = instance;
            best_m = saving_m;
        }
    }
    return best;
}

static void add_caption(const Study *study, const InstanceRow *instance, Text *out) {
    text_add(out, "<figcaption>Saves <b>");
    format_quantity(out, measure_saving_m(study, instance, study->pcctp), COLUMN_METRES);
    text_add(out, "</b>, or ");
    format_quantity(out, measure_saving_percent(study, instance, study->pcctp), COLUMN_PERCENT);
    text_add(out, " of tsp's ");
    format_quantity(out, study_outcome(study, instance, study->tsp)->expected_cost_m,
                    COLUMN_METRES);
    text_format(out, ". Stochastic edges: %d, of which %d windy. Lake ", instance->stochastic_edges,
                instance->windy_edges);
    escape_html(out, study_lake(study, instance)->id);
    text_add(out, ".</figcaption>");
}

Status maps_write_best(const Study *study, Text *out, Error *error) {
    bool *taken = NEW(bool, study->results->tables.lakes.count);
    if (!taken)
        return FAIL_NO_MEMORY(error);
    Status status = PCCTP_OK;
    int drawn = 0;
    const InstanceRow *instance;
    text_add(out, "<div class=\"maps\">\n");
    while (status == PCCTP_OK && drawn < study->options->maps &&
           (instance = best_remaining(study, taken))) {
        char id[32];
        snprintf(id, sizeof id, "map-%d", ++drawn);
        taken[instance->lake] = true;
        text_add(out, "<figure>");
        status = maps_write_instance(study->results, instance, id, out, error);
        add_caption(study, instance, out);
        text_add(out, "</figure>\n");
    }
    text_add(out, drawn > 0 ? "</div>" : "</div><p>There is no saving to show.</p>");
    free(taken);
    return status;
}
