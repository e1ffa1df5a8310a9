#include "pipeline/report/maps.h"

#include <stdio.h>

#include "pipeline/report/routes.h"
#include "pipeline/report/table.h"

/* An instance as it is read for drawing. All zeros is safe to close. */
typedef struct {
    LakeRecord lake;
    Mask mask;
    Text title;
    Map map;
} Subject;

static Status open_subject(const Results *results, const InstanceRow *instance, Subject *subject,
                           Error *error) {
    const LakeRow *lake = &results->tables.lakes.items[instance->lake];
    Text *title = &subject->title;
    text_format(title, *lake->name ? "%s (%s)" : "%s%s", lake->name, lake->id);
    text_format(title, ", %d target%s", instance->targets, instance->targets == 1 ? "" : "s");
    TRY(results_read_lake(results, instance->lake, &subject->lake, error));
    subject->map = (Map){subject->lake.instances.items[instance->index].graph,
                         lake->has_mask ? &subject->mask : NULL, .title = text_string(title)};
    return lake->has_mask ? results_read_mask(results, instance->lake, &subject->mask, error)
                          : PCCTP_OK;
}

static void close_subject(Subject *subject) {
    lake_record_free(&subject->lake);
    free(subject->mask.probability);
    text_free(&subject->title);
}

Status maps_write_instance(const Results *results, const InstanceRow *instance, Text *out,
                           Error *error) {
    Subject subject = {0};
    Status status = open_subject(results, instance, &subject, error);
    if (status == PCCTP_OK)
        status = map_draw(&subject.map, out, error);
    close_subject(&subject);
    return status;
}

/* NULL once no instance on a lake that is not `taken` saves anything. */
static const InstanceRow *best_remaining(const Study *study, const bool *taken) {
    const InstanceRow *best = NULL;
    double best_m = 0;
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        double saving_m = measure_saving_m(study, instance, study->pcctp);
        if (saving_m > best_m && !taken[instance->lake] &&
            measure_win(study, instance, study->pcctp) > 0) {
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
    const char *basis = study_saving_basis(study, instance);
    double error_m = measure_saving_error_m(study, instance, study->pcctp);
    if (*basis) {
        text_format(out, " (%s", basis);
        if (error_m > 0) {
            text_add(out, "; standard error ");
            format_quantity(out, error_m, COLUMN_METRES);
        }
        text_add(out, ")");
    }
    text_add(out, study_is_proven(study, instance) ? "" : ". Not proven optimal");
    text_format(out, ". Stochastic edges: %d, of which %d windy.", instance->stochastic_edges,
                instance->windy_edges);
    text_add(out, "</figcaption>");
}

static void describe_world(const Graph *graph, const WorldRoutes *world, Text *out) {
    text_format(out, "<p class=\"note\"><b>%s</b>", world->choice);
    if (!isnan(world->probability)) {
        text_add(out, ", with a chance of ");
        format_quantity(out, 100 * world->probability, COLUMN_PERCENT);
    }
    text_format(out, ". Blocked edges: %d of %d. pcctp drives ", world->blocked_count,
                graph_count_stochastic(graph));
    format_quantity(out, world->policy.length_m, COLUMN_METRES);
    text_add(out, " and tsp ");
    format_quantity(out, world->tsp.length_m, COLUMN_METRES);
    text_format(out, ". Failed attempts: %d and %d.</p>", world->policy.blocked.count,
                world->tsp.blocked.count);
}

static Status draw_world(Map map, const WorldRoutes *world, Text *out, Error *error) {
    MapEdgeState *states = NEW(MapEdgeState, map.graph->edges.count);
    if (!states)
        return FAIL_NO_MEMORY(error);
    const DrivenRoute *routes[] = {&world->policy, &world->tsp};
    MapLine lines[] = {{.style = MAP_ROUTE, .label = "pcctp", .has_arrows = true},
                       {.style = MAP_OTHER_ROUTE, .label = "tsp", .has_arrows = true}};
    for (int i = 0; i < COUNT_OF(routes); i++) {
        lines[i].points = routes[i]->points.items;
        lines[i].count = routes[i]->points.count;
        for (int j = 0; j < routes[i]->blocked.count; j++)
            states[routes[i]->blocked.items[j]] = MAP_EDGE_BLOCKED;
    }
    map.lines = lines;
    map.line_count = COUNT_OF(lines);
    map.edge_states = states;
    map.hide_safe_edges = true;
    describe_world(map.graph, world, out);
    Status status = map_draw(&map, out, error);
    free(states);
    return status;
}

/* A map for each world that is compared, or else the graph alone. */
static Status add_maps(const Study *study, const InstanceRow *instance, int number, Text *out,
                       Error *error) {
    Subject subject = {0};
    RouteComparison routes = {0};
    Status status = open_subject(study->results, instance, &subject, error);
    if (status == PCCTP_OK)
        status =
            routes_compare(study, &subject.lake.instances.items[instance->index], &routes, error);
    for (int i = 0; status == PCCTP_OK && (i == 0 || i < routes.count); i++) {
        char id[32];
        snprintf(id, sizeof id, "map-%d%s", number, i > 0 ? "b" : "");
        subject.map.id = id;
        text_add(out, "<div>");
        status = routes.count > 0 ? draw_world(subject.map, &routes.worlds[i], out, error)
                                  : map_draw(&subject.map, out, error);
        text_add(out, "</div>");
    }
    routes_free(&routes);
    close_subject(&subject);
    return status;
}

Status maps_write_best(const Study *study, Text *out, Error *error) {
    bool *taken = NEW(bool, study->results->tables.lakes.count);
    if (!taken)
        return FAIL_NO_MEMORY(error);
    Status status = PCCTP_OK;
    int drawn = 0;
    const InstanceRow *instance;
    while (status == PCCTP_OK && drawn < study->options->maps &&
           (instance = best_remaining(study, taken))) {
        taken[instance->lake] = true;
        text_add(out, "<figure>");
        add_caption(study, instance, out);
        text_add(out, "<div class=\"worlds\">");
        status = add_maps(study, instance, ++drawn, out, error);
        text_add(out, "</div></figure>\n");
    }
    if (drawn == 0)
        text_add(out, study->options->maps > 0 ? "<p>There is no saving to show.</p>"
                                               : "<p>The setting report.maps is 0.</p>");
    free(taken);
    return status;
}
