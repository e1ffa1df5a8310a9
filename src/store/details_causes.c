/* What each graph says beyond its edges' overall chances: its causes, and its forecast. */
#include "graph/causes.h"
#include "store/details.h"
#include "store/h5_table.h"

typedef struct {
    int instance;
    bool forecast;
    const char *name;
    int first_chance, state_count; /* its weights */
} CauseRow;

/* An edge that has a cause, or whose forecast chance is not its true one. */
typedef struct {
    int instance;
    bool forecast;
    int edge, cause;
    double p_blocked;
    int first_chance; /* of its p_given */
} EdgeChanceRow;

typedef struct {
    ARRAY(CauseRow) causes;
    ARRAY(EdgeChanceRow) edges;
    ARRAY(double) chances;
    Arena strings;
} CauseTables;

static const H5Column cause_columns[] = {
    {COLUMN(CauseRow, instance), COLUMN_INT},    {COLUMN(CauseRow, forecast), COLUMN_BOOL},
    {COLUMN(CauseRow, name), COLUMN_TEXT},       {COLUMN(CauseRow, first_chance), COLUMN_INT},
    {COLUMN(CauseRow, state_count), COLUMN_INT},
};
static const H5Column edge_columns[] = {
    {COLUMN(EdgeChanceRow, instance), COLUMN_INT},
    {COLUMN(EdgeChanceRow, forecast), COLUMN_BOOL},
    {COLUMN(EdgeChanceRow, edge), COLUMN_INT},
    {COLUMN(EdgeChanceRow, cause), COLUMN_INT},
    {COLUMN(EdgeChanceRow, p_blocked), COLUMN_REAL},
    {COLUMN(EdgeChanceRow, first_chance), COLUMN_INT},
};
static const H5Column chance_columns[] = {{.name = "p", .type = COLUMN_REAL}};

static const Schema causes_schema = OPTIONAL_SCHEMA("causes", CauseRow, cause_columns);
static const Schema edges_schema = OPTIONAL_SCHEMA("edge_chances", EdgeChanceRow, edge_columns);
static const Schema chances_schema = OPTIONAL_SCHEMA("chances", double, chance_columns);

static void free_tables(CauseTables *tables) {
    free(tables->causes.items);
    free(tables->edges.items);
    free(tables->chances.items);
    arena_free(&tables->strings);
}

static bool add_chances(CauseTables *tables, const double *chances, int count) {
    bool added = true;
    for (int i = 0; added && i < count; i++)
        added = ARRAY_PUSH(&tables->chances, chances[i]);
    return added;
}

/* `model` is the graph itself, or its forecast. */
static bool flatten(const Graph *graph, const Graph *model, int instance, CauseTables *tables) {
    bool added = true, forecast = model != graph;
    for (int i = 0; added && i < model->causes.count; i++) {
        const Cause *cause = &model->causes.items[i];
        CauseRow row = {instance, forecast, cause->name, tables->chances.count, cause->state_count};
        added = ARRAY_PUSH(&tables->causes, row) &&
                add_chances(tables, cause->weights, cause->state_count);
    }
    for (int i = 0; added && i < model->edges.count; i++) {
        const Edge *edge = &model->edges.items[i];
        if (!edge->p_given && edge->p_blocked == graph->edges.items[i].p_blocked)
            continue;
        int cause = edge->p_given ? edge->cause : NO_CAUSE;
        EdgeChanceRow row = {instance, forecast, i, cause, edge->p_blocked, tables->chances.count};
        added = ARRAY_PUSH(&tables->edges, row) &&
                (cause == NO_CAUSE ||
                 add_chances(tables, edge->p_given, model->causes.items[cause].state_count));
    }
    return added;
}

static Status write_tables(hid_t group, const LakeRecord *record, CauseTables *tables,
                           Error *error) {
    for (int i = 0; i < record->instances.count; i++) {
        const Graph *graph = record->instances.items[i].graph;
        for (const Graph *model = graph; model; model = model == graph ? graph->forecast : NULL)
            if (!flatten(graph, model, i, tables))
                return FAIL_NO_MEMORY(error);
    }
    TRY(H5_TABLE_WRITE(group, &causes_schema, &tables->causes, error));
    TRY(H5_TABLE_WRITE(group, &edges_schema, &tables->edges, error));
    return H5_TABLE_WRITE(group, &chances_schema, &tables->chances, error);
}

Status details_write_causes(hid_t group, const LakeRecord *record, Error *error) {
    CauseTables tables = {0};
    Status status = write_tables(group, record, &tables, error);
    free_tables(&tables);
    return status;
}

/* So far it expects what is true, without the causes. */
static Status begin_forecast(Graph *graph, Error *error) {
    TRY(graph_copy_sites(graph, &graph->forecast, error));
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.items[i];
        edge.path_count = 0;
        TRY(graph_add_edge(graph->forecast, edge, error));
    }
    return PCCTP_OK;
}

/* NULL if the lake has no such thing. */
static Graph *model_of(const LakeRecord *record, int instance, bool forecast) {
    if (instance < 0 || instance >= record->instances.count)
        return NULL;
    Graph *graph = record->instances.items[instance].graph;
    return graph && forecast ? graph->forecast : graph;
}

/* NULL if they are not all there. */
static const double *chances_at(const CauseTables *tables, int first, int count) {
    return first >= 0 && count > 0 && count <= tables->chances.count - first
               ? &tables->chances.items[first]
               : NULL;
}

static Status restore_cause(const CauseTables *tables, const CauseRow *row, LakeRecord *record,
                            Error *error) {
    Graph *model = model_of(record, row->instance, row->forecast);
    const double *weights = chances_at(tables, row->first_chance, row->state_count);
    if (!model || !weights)
        return FAIL(error, PCCTP_BAD_INPUT, "a cause lacks its graph or its weights");
    return graph_add_cause(model, (Cause){row->name, weights, row->state_count}, error);
}

static Status restore_edge(const CauseTables *tables, const EdgeChanceRow *row, LakeRecord *record,
                           Error *error) {
    Graph *model = model_of(record, row->instance, row->forecast);
    if (!model || row->edge < 0 || row->edge >= model->edges.count || row->cause < NO_CAUSE ||
        row->cause >= model->causes.count || !(row->p_blocked >= 0 && row->p_blocked <= 1))
        return FAIL(error, PCCTP_BAD_INPUT, "an edge's chances fit no graph");
    Edge *edge = &model->edges.items[row->edge];
    if (row->forecast)
        edge->p_blocked = row->p_blocked;
    if (row->cause == NO_CAUSE)
        return PCCTP_OK;
    int count = model->causes.items[row->cause].state_count;
    const double *p_given = chances_at(tables, row->first_chance, count);
    if (!p_given)
        return FAIL(error, PCCTP_BAD_INPUT, "an edge's p_given is not among the chances");
    Edge stored = *edge;
    TRY(graph_tie_edge(model, row->edge, row->cause, p_given, count, error));
    if (fabs(edge->p_blocked - stored.p_blocked) > 1e-9 ||
        edge_is_stochastic(edge) != edge_is_stochastic(&stored))
        return FAIL(error, PCCTP_BAD_INPUT, "an edge's p_given disagrees with its p_blocked");
    return PCCTP_OK;
}

static Status read_tables(hid_t group, LakeRecord *record, CauseTables *tables, Error *error) {
    TRY(H5_TABLE_READ(group, &causes_schema, &tables->causes, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &edges_schema, &tables->edges, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &chances_schema, &tables->chances, &tables->strings, error));
    const InstanceRecord *instances = record->instances.items;
    for (int i = 0; i < record->instances.count; i++)
        if (instances[i].graph && instances[i].row.has_forecast)
            TRY(begin_forecast(instances[i].graph, error));
    for (int i = 0; i < tables->causes.count; i++)
        TRY(restore_cause(tables, &tables->causes.items[i], record, error));
    for (int i = 0; i < tables->edges.count; i++)
        TRY(restore_edge(tables, &tables->edges.items[i], record, error));
    for (int i = 0; i < record->instances.count; i++)
        if (instances[i].graph &&
            instances[i].row.has_causes != graph_has_causes(instances[i].graph))
            return FAIL(error, PCCTP_BAD_INPUT, "the causes of instance %d are incomplete", i);
    return PCCTP_OK;
}

Status details_read_causes(hid_t group, LakeRecord *record, Error *error) {
    CauseTables tables = {0};
    Status status = read_tables(group, record, &tables, error);
    free_tables(&tables);
    return status;
}
