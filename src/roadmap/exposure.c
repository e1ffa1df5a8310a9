#include "roadmap/exposure.h"

#include "graph/causes.h"

typedef struct {
    const Waters *waters;
    const FetchIndex *index;
    double beyond_mask_m;
    Exposure exposure;
} Gauge;

static inline bool measure_pixel(void *context, int column, int row) {
    Gauge *gauge = context;
    if (gauge->waters->flags[cell_at(gauge->waters, column, row)] & CELL_EXPOSED)
        gauge->exposure.runs_off_mask |=
            fetch_raise(gauge->index, column, row, gauge->beyond_mask_m, gauge->exposure.fetch_m);
    return true;
}

Exposure exposure_measure(const Waters *waters, const FetchIndex *index, const SafePath *path,
                          double beyond_mask_m) {
    Gauge gauge = {waters, index, .beyond_mask_m = beyond_mask_m};
    for (int i = 1; i < path->spot_count; i++)
        line_visit(path->spots[i - 1], path->spots[i], 0, measure_pixel, &gauge);
    return gauge.exposure;
}

Prospect exposure_prospect(const Exposure *exposure, const Climate *climate) {
    double p_given[WIND_MOST_STATES];
    climate_chances(climate, exposure->fetch_m, p_given);
    Prospect prospect = {0};
    for (int state = 0; state < climate->state_count; state++) {
        prospect.may_block |= p_given[state] > 0;
        prospect.may_open |= p_given[state] < 1;
    }
    return prospect;
}

Status exposure_tie_edge(const Exposure *exposure, const Climate *climate, Graph *graph, int edge,
                         Error *error) {
    Prospect prospect = exposure_prospect(exposure, climate);
    if (!prospect.may_block || !prospect.may_open) {
        graph->edges.items[edge].p_blocked = prospect.may_block;
        return PCCTP_OK;
    }
    if (graph_find_cause(graph, WIND_CAUSE) == NO_CAUSE)
        TRY(graph_add_cause(graph, (Cause){WIND_CAUSE, climate->weights, climate->state_count},
                            error));
    double p_given[WIND_MOST_STATES];
    climate_chances(climate, exposure->fetch_m, p_given);
    return graph_tie_edge(graph, edge, graph_find_cause(graph, WIND_CAUSE), p_given,
                          climate->state_count, error);
}
