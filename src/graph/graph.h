/* A stochastic graph as it is stored and drawn. Planners work on a Problem made from it. */
#pragma once

#include <stdbool.h>

#include "base/arena.h"
#include "base/array.h"
#include "base/point.h"

enum { GRAPH_MOST_NODES = 2000, GRAPH_MOST_EDGES = 200000 };
enum { NO_CAUSE = -1, MOST_CAUSES = 32, MOST_CAUSE_STATES = 512 /* of all of them together */ };

/* Why an edge may be blocked. Graphs from elsewhere do not say, and are all EDGE_PLAIN. */
typedef enum { EDGE_PLAIN, EDGE_PINCH, EDGE_WINDY } EdgeKind;

extern const char *const edge_kind_names[3];

typedef struct {
    const char *id; /* as in JSON; NULL when adding means the node's index */
    bool id_is_number;
    const char *name; /* of a site, or NULL */
    Point position;   /* meaningful if the graph has positions */
} Node;

/* It takes one of its states, with these weights, and keeps it for the mission. See causes.h. */
typedef struct {
    const char *name;
    const double *weights;
    int state_count;
} Cause;

typedef struct {
    int u, v;
    double length_m;
    double p_blocked; /* 0 is safe, 1 is no edge at all */
    EdgeKind kind;
    const Point *path; /* from u to v, both included; may be empty */
    int path_count;
    int cause;             /* meaningful unless the next is NULL */
    const double *p_given; /* for each state of the cause; `p_blocked` is then their mean */
} Edge;

typedef struct pcctp_graph {
    ARRAY(Node) nodes;
    ARRAY(Edge) edges;
    ARRAY(Cause) causes;
    /* NULL, or the chances that were expected beforehand, as from earlier years: a graph with the
     * same sites, and the same edges in the same order, though without their paths.
     */
    struct pcctp_graph *forecast;
    int start;
    ARRAY(int) targets; /* distinct nodes; the start may be one */
    bool has_positions;
    int epsg;       /* of positions and paths, or 0 if unknown */
    bool simulated; /* made from a generated lake or simulated imagery */
    Arena arena;    /* holds ids, names, paths and chances */
} Graph;

Status graph_create(Graph **graph, Error *error);
Status graph_copy(const Graph *graph, Graph **copy, Error *error);
/* The same without edges, causes or forecast. */
Status graph_copy_sites(const Graph *graph, Graph **copy, Error *error);
void graph_free(Graph *graph);

/* Each checks its argument, and copies its strings and path. A repeated target is ignored.
 * A new edge has no cause. */
Status graph_add_node(Graph *graph, Node node, Error *error);
Status graph_add_edge(Graph *graph, Edge edge, Error *error);
Status graph_add_target(Graph *graph, int node, Error *error);

/* Refuses a path that does not end at its edge's nodes, if the graph has positions. */
Status graph_check_paths(const Graph *graph, Error *error);

bool graph_is_target(const Graph *graph, int node);

/* The site's name if it has one, else the node's id. */
const char *graph_node_label(const Graph *graph, int node);

/* The stochastic edges, in all or of one kind. In the order of `edges` they are numbered from 0,
 * and world w is the one in which stochastic edge i is blocked exactly if bit i of w is set. */
int graph_count_stochastic(const Graph *graph);
int graph_count_stochastic_of_kind(const Graph *graph, EdgeKind kind);

static inline bool edge_is_stochastic(const Edge *edge) {
    return edge->p_blocked > 0 && edge->p_blocked < 1;
}

static inline int edge_other_end(const Edge *edge, int node) {
    return edge->u == node ? edge->v : edge->u;
}
