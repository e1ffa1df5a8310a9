#include "pipeline/report/maps.h"

#include <stdio.h>

#include "pipeline/report/table.h"

Status maps_write_instance(const Results *results, const InstanceRow *instance, const char *id,
                           Text *out, Error *error) {
    const Tables *tables = &results->tables;
    const LakeRow *lake = &tables->lakes.items[instance->lake];
    Text title = {0};
    text_format(&title, *lake->name ? "%s (%s)" : "%s%s", lake->name, lake->id);
    text_format(&title, ", %d target%s", instance->targets, instance->targets == 1 ? "" : "s");

    Graph *graph = NULL;
    Mask mask = {0};
    Status status =
        results_read_graph(results, (int)(instance - tables->instances.items), &graph, error);
    if (status == PCCTP_OK && lake->has_mask)
        status = results_read_mask(results, instance->lake, &mask, error);
    if (status == PCCTP_OK) {
        Map map = {graph, lake->has_mask ? &mask : NULL, text_string(&title), .id = id};
        status = map_draw(&map, out, error);
    }
    free(mask.probability);
    graph_free(graph);
    text_free(&title);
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

Status maps_write_best(const Study *study, Text *out, Error *error) {
    bool *taken = NEW(bool, study->results->tables.lakes.count);
    if (!taken)
        return FAIL_NO_MEMORY(error);
    Status status = PCCTP_OK;
    int drawn = 0;
    const InstanceRow *instance;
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
    if (drawn == 0)
        text_add(out, study->options->maps > 0 ? "<p>There is no saving to show.</p>"
                                               : "<p>The setting report.maps is 0.</p>");
    free(taken);
    return status;
}
