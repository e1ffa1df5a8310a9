#include "roadmap/chances.h"

#include "base/random.h"
#include "roadmap/level.h"
#include "roadmap/nested.h"

/* Drawn from the two ends alone, so that no other edge or site changes it. */
static double assumed_chance(const ChanceModel *model, Place a, Place b) {
    const RoadmapOptions *options = &model->roadmap->waters.options;
    if (options->wind == WIND_FIXED)
        return options->wind_p;
    uint64_t ends = hash_mix(a.cell) + hash_mix(b.cell);
    return options->wind_p *
           random_unit(&(Random){seed_for(model->request->wind_seed, "wind", ends)});
}

static Status measure_exposure(ChanceModel *model, SafePath *path, Error *error) {
    Roadmap *roadmap = model->roadmap;
    const Waters *waters = &roadmap->waters;
    if (!roadmap->fetch)
        TRY(fetch_index_create(waters->mask, waters->options.land_below, &roadmap->fetch, error));
    Exposure exposure =
        exposure_measure(waters, roadmap->fetch, path, model->request->wind->beyond_mask_m);
    path->exposure = arena_copy(&model->network->arena, &exposure, sizeof exposure);
    return path->exposure ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status chances_of_wind(ChanceModel *model, int earlier, int later, WindRisk *risk, Error *error) {
    SafePath *path = network_path(model->network, earlier, later);
    const WindRecord *wind = model->request->wind;
    if (!path->windy || !wind) {
        const Place *places = model->network->places.items;
        double p_blocked = path->windy ? assumed_chance(model, places[earlier], places[later]) : 0;
        *risk = (WindRisk){p_blocked > 0, p_blocked > 0, p_blocked, NULL};
        return PCCTP_OK;
    }
    if (!path->exposure)
        TRY(measure_exposure(model, path, error));
    Prospect own = exposure_prospect(path->exposure, &wind->climate);
    *risk =
        (WindRisk){own.may_block || exposure_prospect(path->exposure, &wind->forecast).may_block,
                   own.may_block && own.may_open, 0, path->exposure};
    return PCCTP_OK;
}

bool chances_surely_windy(const ChanceModel *model, Place earlier, Place later) {
    return !model->request->wind && network_surely_windy(model->network, earlier, later) &&
           assumed_chance(model, earlier, later) > 0;
}

static Status add_wind(const ChanceModel *model, const Climate *climate, Graph *graph,
                       Error *error) {
    if (!climate)
        return model->roadmap->waters.options.wind_cause == CAUSE_NESTED
                   ? nest_edges(graph, EDGE_WINDY, WIND_CAUSE, error)
                   : PCCTP_OK;
    for (int i = 0; i < graph->edges.count; i++)
        if (model->risks.items[i].exposure)
            TRY(exposure_tie_edge(model->risks.items[i].exposure, climate, graph, i, error));
    return PCCTP_OK;
}

/* To the forecast too. */
static Status add_level(const ChanceModel *model, Graph *graph, Error *error) {
    const Waters *waters = &model->roadmap->waters;
    if (waters->options.level == LEVEL_RECORD)
        return level_tie_edges(waters->mask, waters->options.level_softening, graph, error);
    for (; graph && waters->options.level == LEVEL_NESTED; graph = graph->forecast)
        TRY(nest_edges(graph, EDGE_PINCH, LEVEL_CAUSE, error));
    return PCCTP_OK;
}

static Status add_forecast(const ChanceModel *model, Graph *graph, Error *error) {
    TRY(graph_copy_sites(graph, &graph->forecast, error));
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.items[i];
        edge.path_count = 0;
        TRY(graph_add_edge(graph->forecast, edge, error));
    }
    return add_wind(model, &model->request->wind->forecast, graph->forecast, error);
}

Status chances_add_causes(const ChanceModel *model, Graph *graph, Error *error) {
    const WindRecord *wind = model->request->wind;
    if (wind && wind->forecast.state_count > 0)
        TRY(add_forecast(model, graph, error));
    TRY(add_wind(model, wind ? &wind->climate : NULL, graph, error));
    return add_level(model, graph, error);
}
