#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "graph/causes.h"
#include "json/causes_json.h"
#include "json/graph_json.h"
#include "json/json.h"

enum { MOST_ID_BYTES = 200 };

typedef struct {
    Graph *graph;
    json_t *index_of; /* by the id's key: its kind, then its text */
    Error *error;
} Reader;

/* 7 and "7" are different nodes, as in NetworkX; 7.0 and 7 are the same. Tuples become text. */
static Status id_key(const json_t *id, char key[MOST_ID_BYTES + 2], Error *error) {
    size_t length = 0;
    key[0] = json_is_number(id) ? 'n' : 's';
    if (json_is_string(id))
        length = snprintf(key + 1, MOST_ID_BYTES + 1, "%s", json_string_value(id));
    else if (json_is_integer(id))
        length = snprintf(key + 1, MOST_ID_BYTES + 1, "%lld", json_integer_value(id));
    else if (json_is_real(id))
        length =
            snprintf(key + 1, MOST_ID_BYTES + 1, "%s", real_text(json_real_value(id) + 0.0).digits);
    else if (json_is_array(id))
        length = json_dumpb(id, key + 1, MOST_ID_BYTES, 0);
    else
        return FAIL(error, PCCTP_BAD_INPUT, "%s", id ? "not a number or a string" : "missing");
    if (length > MOST_ID_BYTES)
        return FAIL(error, PCCTP_OVER_LIMIT, "longer than the limit of %d bytes", MOST_ID_BYTES);
    key[length + 1] = '\0';
    return PCCTP_OK;
}

static Status find_node(Reader *reader, const json_t *id, const char *role, int *node) {
    char key[MOST_ID_BYTES + 2];
    Status status = id_key(id, key, reader->error);
    if (status != PCCTP_OK) {
        error_set(reader->error, "%s is %s", role, reader->error->message);
        return status;
    }
    const json_t *index = json_object_get(reader->index_of, key);
    if (!index)
        return FAIL(reader->error, PCCTP_BAD_INPUT,
                    key[0] == 'n' ? "%s is %s, an unknown node" : "%s is \"%s\", an unknown node",
                    role, key + 1);
    *node = (int)json_integer_value(index);
    return PCCTP_OK;
}

static bool read_point(const json_t *pair, Point *point) {
    const json_t *x = json_array_get(pair, 0), *y = json_array_get(pair, 1);
    *point = (Point){json_number_value(x), json_number_value(y)};
    return json_is_number(x) && json_is_number(y);
}

static Status read_node(Reader *reader, const json_t *entry) {
    TRY(JSON_CHECK_FINITE(entry, reader->error, "id", "pos"));
    char key[MOST_ID_BYTES + 2];
    Status status = id_key(json_object_get(entry, "id"), key, reader->error);
    if (status != PCCTP_OK) {
        error_set(reader->error, "the id is %s", reader->error->message);
        return status;
    }
    if (json_object_get(reader->index_of, key))
        return FAIL(reader->error, PCCTP_BAD_INPUT, "the id %s is used twice", key + 1);
    if (json_object_set_new(reader->index_of, key, json_integer(reader->graph->nodes.count)))
        return FAIL_NO_MEMORY(reader->error);
    Node node = {.id = key + 1,
                 .id_is_number = key[0] == 'n',
                 .name = json_string_value(json_object_get(entry, "name"))};
    reader->graph->has_positions &= read_point(json_object_get(entry, "pos"), &node.position);
    return graph_add_node(reader->graph, node, reader->error);
}

static Status read_numbers(const json_t *entry, Edge *edge, Error *error) {
    const json_t *weight = json_object_get(entry, "weight"), *p = json_object_get(entry, "p");
    if (!json_is_number(weight))
        return FAIL(error, PCCTP_BAD_INPUT, "\"weight\" is %s",
                    weight ? "not a number" : "missing");
    if (p && !json_is_number(p))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "\"p\" is not a number; a safe edge has 0, or no \"p\"");
    /* Ignoring one of these would silently make the edge safe. */
    static const char *const aliases[] = {"P", "prob", "probability", "p_blocked", "p_block"};
    for (int i = 0; !p && i < COUNT_OF(aliases); i++)
        if (json_object_get(entry, aliases[i]))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "it has \"%s\", but the chance of being blocked must be named \"p\"",
                        aliases[i]);
    edge->length_m = json_number_value(weight);
    edge->p_blocked = json_number_value(p);
    return PCCTP_OK;
}

/* NetworkX may swap an edge's ends and leave its path as it was. */
static void orient_path(const Graph *graph, const Edge *edge, Point *path) {
    Point u = graph->nodes.items[edge->u].position;
    int last = edge->path_count - 1;
    if (!graph->has_positions || last < 1 ||
        point_distance(path[0], u) <= point_distance(path[last], u))
        return;
    for (int i = 0; i < last - i; i++) {
        Point swapped = path[i];
        path[i] = path[last - i];
        path[last - i] = swapped;
    }
}

/* A name that is not ours is the user's own attribute. */
static EdgeKind kind_named(const char *name) {
    char copy[32];
    snprintf(copy, sizeof copy, "%s", name ? name : "");
    name = string_trim(copy);
    for (EdgeKind kind = EDGE_PINCH; kind <= EDGE_WINDY; kind++)
        if (strcasecmp(name, edge_kind_names[kind]) == 0)
            return kind;
    return EDGE_PLAIN;
}

static Status read_edge(Reader *reader, const json_t *entry) {
    TRY(JSON_CHECK_FINITE(entry, reader->error, "source", "target", "weight", "p", "path"));
    Edge edge = {0};
    TRY(find_node(reader, json_object_get(entry, "source"), "\"source\"", &edge.u));
    TRY(find_node(reader, json_object_get(entry, "target"), "\"target\"", &edge.v));
    TRY(read_numbers(entry, &edge, reader->error));
    edge.kind = kind_named(json_string_value(json_object_get(entry, "kind")));

    const json_t *points = json_object_get(entry, "path");
    edge.path_count = (int)json_array_size(points);
    Point *path = NEW(Point, edge.path_count);
    if (!path)
        return FAIL_NO_MEMORY(reader->error);
    Status status = PCCTP_OK;
    for (int i = 0; status == PCCTP_OK && i < edge.path_count; i++)
        if (!read_point(json_array_get(points, i), &path[i]))
            status = FAIL(reader->error, PCCTP_BAD_INPUT, "\"path\"[%d] is not an [x, y] pair", i);
    orient_path(reader->graph, &edge, path);
    edge.path = path;
    if (status == PCCTP_OK)
        status = graph_add_edge(reader->graph, edge, reader->error);
    free(path);
    TRY(status);
    return edge_cause_from_json(entry, reader->graph, reader->graph->edges.count - 1,
                                reader->error);
}

static Status read_target(Reader *reader, const json_t *entry) {
    int node;
    TRY(find_node(reader, entry, "the target", &node));
    return graph_add_target(reader->graph, node, reader->error);
}

static Status read_list(Reader *reader, const json_t *owner, const char *name,
                        Status (*read_entry)(Reader *, const json_t *)) {
    const json_t *list = json_object_get(owner, name);
    if (!json_is_array(list))
        return FAIL(reader->error, PCCTP_BAD_INPUT, "\"%s\" is %s", name,
                    list ? "not a list" : "missing");
    for (size_t i = 0; i < json_array_size(list); i++) {
        Status status = read_entry(reader, json_array_get(list, i));
        if (status != PCCTP_OK) {
            error_prefix(reader->error, "%s[%zu]", name, i);
            return status;
        }
    }
    return PCCTP_OK;
}

static Status read_forecast_edge(const json_t *entry, Edge edge, Graph *forecast, Error *error) {
    const json_t *chances = json_object_get(entry, "forecast"), *p = json_object_get(chances, "p");
    TRY(JSON_CHECK_FINITE(entry, error, "forecast"));
    if (chances && (!json_is_object(chances) || (p && !json_is_number(p))))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "it must hold a number \"p\", or a \"cause\" and \"p_given\"");
    edge.p_blocked = chances ? json_number_value(p) : edge.p_blocked;
    edge.path_count = 0;
    TRY(graph_add_edge(forecast, edge, error));
    return edge_cause_from_json(chances, forecast, forecast->edges.count - 1, error);
}

static Status read_forecast(Reader *reader, const json_t *attributes, const json_t *edges) {
    Graph *graph = reader->graph;
    Error *error = reader->error;
    TRY(JSON_CHECK_FINITE(attributes, error, "forecast"));
    TRY(graph_copy_sites(graph, &graph->forecast, error));
    Status status =
        causes_from_json(json_object_get(attributes, "forecast"), graph->forecast, error);
    if (status != PCCTP_OK)
        error_prefix(error, "graph.forecast");
    for (int i = 0; status == PCCTP_OK && i < graph->edges.count; i++) {
        status = read_forecast_edge(json_array_get(edges, i), graph->edges.items[i],
                                    graph->forecast, error);
        if (status != PCCTP_OK)
            error_prefix(error, "the forecast of edge %d", i);
    }
    return status;
}

static Status read_graph(Reader *reader, const json_t *root) {
    Error *error = reader->error;
    Graph *graph = reader->graph;
    const json_t *attributes = json_object_get(root, "graph");
    if (!json_is_object(attributes))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "not a node-link graph: no \"graph\" object with a start and targets");
    TRY(JSON_CHECK_FINITE(attributes, error, "pcctp_graph", "start", "targets", "epsg",
                          "simulated"));
    json_int_t version = json_integer_value(json_object_get(attributes, "pcctp_graph"));
    if (version > GRAPH_JSON_VERSION)
        return FAIL(error, PCCTP_BAD_INPUT, "graph format %lld needs a newer pcctp", version);
    if (json_is_true(json_object_get(root, "directed")))
        return FAIL(error, PCCTP_BAD_INPUT, "the graph is directed, and must be undirected");
    bool has_links = json_object_get(root, "links");
    if (has_links && json_object_get(root, "edges"))
        return FAIL(error, PCCTP_BAD_INPUT, "both \"edges\" and \"links\" are given; keep one");

    graph->simulated = json_is_true(json_object_get(attributes, "simulated"));
    graph->epsg = (int)json_integer_value(json_object_get(attributes, "epsg"));
    graph->has_positions = true;
    TRY(causes_from_json(attributes, graph, error));
    TRY(read_list(reader, root, "nodes", read_node));
    TRY(read_list(reader, root, has_links ? "links" : "edges", read_edge));
    TRY(find_node(reader, json_object_get(attributes, "start"), "graph.start", &graph->start));
    TRY(read_list(reader, attributes, "targets", read_target));
    /* Before version 2, "forecast" was the user's own attribute. */
    const json_t *forecast = version >= 2 ? json_object_get(attributes, "forecast") : NULL;
    return forecast ? read_forecast(reader, attributes,
                                    json_object_get(root, has_links ? "links" : "edges"))
                    : PCCTP_OK;
}

Status graph_from_json(const json_t *root, Graph **graph, Error *error) {
    Error detail;
    TRY(graph_create(graph, error));
    Reader reader = {*graph, json_object(), error ? error : &detail};
    Status status = reader.index_of ? read_graph(&reader, root) : FAIL_NO_MEMORY(error);
    json_decref(reader.index_of);
    if (status != PCCTP_OK) {
        graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

Status graph_parse(const char *text, size_t length, Graph **graph, Error *error) {
    *graph = NULL;
    json_t *root;
    TRY(json_parse(text, length, &root, error));
    Status status = graph_from_json(root, graph, error);
    json_decref(root);
    if (status == PCCTP_OK)
        status = graph_check_paths(*graph, error);
    if (status != PCCTP_OK) {
        graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

Status graph_read(const char *path, Graph **graph, Error *error) {
    *graph = NULL;
    Text text = {0};
    Status status = file_read_text(path, JSON_MOST_FILE_BYTES, &text, error);
    if (status == PCCTP_OK) {
        status = graph_parse(text.data, text.length, graph, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&text);
    return status;
}
