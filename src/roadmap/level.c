#include "roadmap/level.h"

#include <string.h>

#include "graph/causes.h"
#include "roadmap/line.h"
#include "roadmap/smooth.h"

/* What one pass saw of the pinch edges. */
typedef struct {
    uint8_t *values; /* a PassValue for each */
    int edge_count, blocked_count;
    int state;
} Sighting;

typedef struct {
    int *edges; /* the stochastic pinch edges */
    int edge_count;
    Sighting *sightings;
    int pass_count;
    int state_count;
    int passes_in[MOST_CAUSE_STATES];
} Level;

typedef struct {
    const MaskPass *pass;
    int width;
    PassValue value;
} PathView;

static bool view_pixel(void *context, int column, int row) {
    PathView *view = context;
    PassValue value = pass_at(view->pass, row * view->width + column);
    if (value != PASS_WATER)
        view->value = value;
    return value != PASS_LAND;
}

/* Land if any of the pixels that gave the edge its chance was, or else unseen if any was. */
static PassValue view_path(const Grid *grid, const MaskPass *pass, const Edge *edge) {
    PathView view = {pass, grid->width, PASS_WATER};
    for (int i = 1; i < edge->path_count && view.value != PASS_LAND; i++)
        line_visit(spot_of_position(grid, edge->path[i - 1]), spot_of_position(grid, edge->path[i]),
                   PATH_CLEARANCE / 2, view_pixel, &view);
    return view.value;
}

/* False if memory runs out. */
static bool sight_edges(const Mask *mask, const Graph *graph, Level *level, Arena *scratch) {
    for (int pass = 0; pass < level->pass_count; pass++) {
        Sighting *sighting = &level->sightings[pass];
        *sighting = (Sighting){.values = ARENA_NEW(scratch, uint8_t, level->edge_count),
                               .edge_count = level->edge_count};
        if (!sighting->values)
            return false;
        for (int i = 0; i < level->edge_count; i++) {
            const Edge *edge = &graph->edges.items[level->edges[i]];
            sighting->values[i] = (uint8_t)view_path(&mask->grid, &mask->passes.items[pass], edge);
            sighting->blocked_count += sighting->values[i] == PASS_LAND;
        }
    }
    return true;
}

/* The highest water first. */
static int compare_sightings(const void *first, const void *second) {
    const Sighting *a = first, *b = second;
    int order = a->blocked_count - b->blocked_count;
    return order ? order : memcmp(a->values, b->values, (size_t)a->edge_count);
}

/* Passes that agree share a state. Past the limit, so do neighbours in the order of level. */
static void assign_states(Level *level, int most_states) {
    Sighting *first = level->sightings, *end = first + level->pass_count;
    qsort(first, (size_t)level->pass_count, sizeof *first, compare_sightings);
    for (Sighting *sighting = first + 1; sighting < end; sighting++)
        sighting->state = sighting[-1].state + (compare_sightings(sighting - 1, sighting) != 0);
    int distinct = end[-1].state + 1;
    level->state_count = distinct < most_states ? distinct : most_states;
    for (Sighting *sighting = first; sighting < end; sighting++) {
        sighting->state = sighting->state * level->state_count / distinct;
        level->passes_in[sighting->state]++;
    }
}

static int count_spare_states(const Graph *graph) {
    int spare = MOST_CAUSE_STATES;
    for (int i = 0; graph && i < graph->causes.count; i++)
        spare -= graph->causes.items[i].state_count;
    return spare;
}

static Status tie_edges(const Level *level, double softening, Graph *graph, Error *error) {
    double weights[MOST_CAUSE_STATES];
    for (int state = 0; state < level->state_count; state++)
        weights[state] = (double)level->passes_in[state] / level->pass_count;
    TRY(graph_add_cause(graph, (Cause){LEVEL_CAUSE, weights, level->state_count}, error));
    for (int i = 0; i < level->edge_count; i++) {
        double own = graph->edges.items[level->edges[i]].p_blocked;
        double p_given[MOST_CAUSE_STATES] = {0};
        for (int pass = 0; pass < level->pass_count; pass++) {
            const Sighting *sighting = &level->sightings[pass];
            p_given[sighting->state] +=
                sighting->values[i] == PASS_UNSEEN ? own : sighting->values[i] == PASS_LAND;
        }
        for (int state = 0; state < level->state_count; state++)
            p_given[state] =
                (1 - softening) * p_given[state] / level->passes_in[state] + softening * own;
        TRY(graph_tie_edge(graph, level->edges[i], graph->causes.count - 1, p_given,
                           level->state_count, error));
    }
    return PCCTP_OK;
}

static Status add_level(const Mask *mask, double softening, Graph *graph, Arena *scratch,
                        Error *error) {
    Level level = {.edges = ARENA_NEW(scratch, int, graph->edges.count),
                   .sightings = ARENA_NEW(scratch, Sighting, mask->passes.count),
                   .pass_count = mask->passes.count};
    if (!level.edges || !level.sightings)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < graph->edges.count; i++)
        if (graph->edges.items[i].kind == EDGE_PINCH && edge_is_stochastic(&graph->edges.items[i]))
            level.edges[level.edge_count++] = i;
    if (!sight_edges(mask, graph, &level, scratch))
        return FAIL_NO_MEMORY(error);
    int spare = count_spare_states(graph), spare_in_forecast = count_spare_states(graph->forecast);
    assign_states(&level, spare < spare_in_forecast ? spare : spare_in_forecast);
    TRY(tie_edges(&level, softening, graph, error));
    return graph->forecast ? tie_edges(&level, softening, graph->forecast, error) : PCCTP_OK;
}

Status level_tie_edges(const Mask *mask, double softening, Graph *graph, Error *error) {
    if (mask->passes.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, LEVEL_NEEDS_PASSES);
    if (graph_count_stochastic_of_kind(graph, EDGE_PINCH) == 0)
        return PCCTP_OK;
    Arena scratch = {0};
    Status status = add_level(mask, softening, graph, &scratch, error);
    arena_free(&scratch);
    return status;
}
