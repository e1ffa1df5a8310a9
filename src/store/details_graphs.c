#include "store/details.h"
#include "store/h5_table.h"

typedef struct {
    int instance, start, epsg;
    bool has_positions, simulated;
} GraphRow;

typedef struct {
    int instance;
    Node node;
} NodeRow;

typedef struct {
    int instance, node;
} TargetRow;

typedef struct {
    int instance, first_point;
    Edge edge;
} EdgeRow;

/* The graphs of one lake, laid end to end. */
typedef struct {
    ARRAY(GraphRow) graphs;
    ARRAY(NodeRow) nodes;
    ARRAY(TargetRow) targets;
    ARRAY(EdgeRow) edges;
    ARRAY(Point) points;
    Arena strings;
} GraphTables;

static const char *const kind_names[] = {"plain", "pinch", "windy", NULL};

static const H5Column graph_columns[] = {
    {COLUMN(GraphRow, instance), COLUMN_INT},   {COLUMN(GraphRow, start), COLUMN_INT},
    {COLUMN(GraphRow, epsg), COLUMN_INT},       {COLUMN(GraphRow, has_positions), COLUMN_BOOL},
    {COLUMN(GraphRow, simulated), COLUMN_BOOL},
};
static const H5Column node_columns[] = {
    {COLUMN(NodeRow, instance), COLUMN_INT},
    {"id", offsetof(NodeRow, node.id), .type = COLUMN_TEXT},
    {"id_is_number", offsetof(NodeRow, node.id_is_number), .type = COLUMN_BOOL},
    {"name", offsetof(NodeRow, node.name), .type = COLUMN_TEXT},
    {"x_m", offsetof(NodeRow, node.position.x), .type = COLUMN_REAL},
    {"y_m", offsetof(NodeRow, node.position.y), .type = COLUMN_REAL},
};
static const H5Column target_columns[] = {
    {COLUMN(TargetRow, instance), COLUMN_INT},
    {COLUMN(TargetRow, node), COLUMN_INT},
};
static const H5Column edge_columns[] = {
    {COLUMN(EdgeRow, instance), COLUMN_INT},
    {"u", offsetof(EdgeRow, edge.u), .type = COLUMN_INT},
    {"v", offsetof(EdgeRow, edge.v), .type = COLUMN_INT},
    {"length_m", offsetof(EdgeRow, edge.length_m), .type = COLUMN_REAL},
    {"p_blocked", offsetof(EdgeRow, edge.p_blocked), .type = COLUMN_REAL},
    {"kind", offsetof(EdgeRow, edge.kind), COLUMN_CHOICE, .choices = kind_names},
    {COLUMN(EdgeRow, first_point), COLUMN_INT},
    {"point_count", offsetof(EdgeRow, edge.path_count), .type = COLUMN_INT},
};
static const H5Column point_columns[] = {
    {"x_m", offsetof(Point, x), .type = COLUMN_REAL},
    {"y_m", offsetof(Point, y), .type = COLUMN_REAL},
};

static const Schema graphs_schema = OPTIONAL_SCHEMA("graphs", GraphRow, graph_columns);
static const Schema nodes_schema = OPTIONAL_SCHEMA("nodes", NodeRow, node_columns);
static const Schema targets_schema = OPTIONAL_SCHEMA("targets", TargetRow, target_columns);
static const Schema edges_schema = OPTIONAL_SCHEMA("edges", EdgeRow, edge_columns);
static const Schema points_schema = OPTIONAL_SCHEMA("points", Point, point_columns);

static void free_tables(GraphTables *tables) {
    free(tables->graphs.items);
    free(tables->nodes.items);
    free(tables->targets.items);
    free(tables->edges.items);
    free(tables->points.items);
    arena_free(&tables->strings);
}

static bool flatten(const Graph *graph, int instance, GraphTables *tables) {
    GraphRow row = {instance, graph->start, graph->epsg, graph->has_positions, graph->simulated};
    bool added = ARRAY_PUSH(&tables->graphs, row);
    for (int i = 0; added && i < graph->nodes.count; i++)
        added = ARRAY_PUSH(&tables->nodes, (NodeRow){instance, graph->nodes.items[i]});
    for (int i = 0; added && i < graph->targets.count; i++)
        added = ARRAY_PUSH(&tables->targets, (TargetRow){instance, graph->targets.items[i]});
    for (int i = 0; added && i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        added = ARRAY_PUSH(&tables->edges, (EdgeRow){instance, tables->points.count, *edge});
        for (int j = 0; added && j < edge->path_count; j++)
            added = ARRAY_PUSH(&tables->points, edge->path[j]);
    }
    return added;
}

static Status write_tables(hid_t group, const LakeRecord *record, GraphTables *tables,
                           Error *error) {
    for (int i = 0; i < record->instances.count; i++) {
        const Graph *graph = record->instances.items[i].graph;
        if (graph && !flatten(graph, i, tables))
            return FAIL_NO_MEMORY(error);
    }
    TRY(H5_TABLE_WRITE(group, &graphs_schema, &tables->graphs, error));
    TRY(H5_TABLE_WRITE(group, &nodes_schema, &tables->nodes, error));
    TRY(H5_TABLE_WRITE(group, &targets_schema, &tables->targets, error));
    TRY(H5_TABLE_WRITE(group, &edges_schema, &tables->edges, error));
    return H5_TABLE_WRITE(group, &points_schema, &tables->points, error);
}

Status details_write_graphs(hid_t group, const LakeRecord *record, Error *error) {
    GraphTables tables = {0};
    Status status = write_tables(group, record, &tables, error);
    free_tables(&tables);
    return status;
}

static Status add_edge(const GraphTables *tables, const EdgeRow *row, Graph *graph, Error *error) {
    Edge edge = row->edge;
    if (row->first_point < 0 || edge.path_count < 0 ||
        edge.path_count > tables->points.count - row->first_point)
        return FAIL(error, PCCTP_BAD_INPUT, "an edge's path is not among the points");
    edge.path = edge.path_count > 0 ? tables->points.items + row->first_point : NULL;
    return graph_add_edge(graph, edge, error);
}

static Status rebuild(const GraphTables *tables, const GraphRow *row, Graph *graph, Error *error) {
    graph->start = row->start;
    graph->epsg = row->epsg;
    graph->has_positions = row->has_positions;
    graph->simulated = row->simulated;
    for (int i = 0; i < tables->nodes.count; i++) {
        Node node = tables->nodes.items[i].node;
        node.name = *node.name ? node.name : NULL;
        if (tables->nodes.items[i].instance == row->instance)
            TRY(graph_add_node(graph, node, error));
    }
    if (graph->start < 0 || graph->start >= graph->nodes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "there is no node %d to start at", graph->start);
    for (int i = 0; i < tables->targets.count; i++)
        if (tables->targets.items[i].instance == row->instance)
            TRY(graph_add_target(graph, tables->targets.items[i].node, error));
    for (int i = 0; i < tables->edges.count; i++)
        if (tables->edges.items[i].instance == row->instance)
            TRY(add_edge(tables, &tables->edges.items[i], graph, error));
    return PCCTP_OK;
}

static Status read_tables(hid_t group, LakeRecord *record, GraphTables *tables, Error *error) {
    TRY(H5_TABLE_READ(group, &graphs_schema, &tables->graphs, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &nodes_schema, &tables->nodes, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &targets_schema, &tables->targets, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &edges_schema, &tables->edges, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &points_schema, &tables->points, &tables->strings, error));
    int next = 0;
    for (int i = 0; i < record->instances.count; i++) {
        InstanceRecord *instance = &record->instances.items[i];
        if (!instance->row.has_graph)
            continue;
        if (next == tables->graphs.count || tables->graphs.items[next].instance != i)
            return FAIL(error, PCCTP_BAD_INPUT, "the graph of instance %d is missing", i);
        TRY(graph_create(&instance->graph, error));
        TRY(rebuild(tables, &tables->graphs.items[next++], instance->graph, error));
        if (instance->graph->targets.count != instance->row.targets ||
            graph_count_stochastic(instance->graph) != instance->row.stochastic_edges)
            return FAIL(error, PCCTP_BAD_INPUT, "the graph of instance %d is incomplete", i);
    }
    return PCCTP_OK;
}

Status details_read_graphs(hid_t group, LakeRecord *record, Error *error) {
    GraphTables tables = {0};
    Status status = read_tables(group, record, &tables, error);
    free_tables(&tables);
    return status;
}
