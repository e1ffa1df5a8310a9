/* A graph over its water mask, as one self-contained <svg> element: a file as it is, or part of
 * a page. It scales to the width that it is given.
 *
 * What a page's script and style sheet can reach, with ID standing for Map.id:
 *   svg#ID.pcctp-map          data-west, data-north and data-scale hold its MapFrame, and data-view
 *                             the viewBox of the lake alone
 *   g#ID-edge-N.edge          edge N, also .safe, .pinch, .windy or .uncertain; data-edge is N.
 *                             Holds path.line, and if stochastic a wide path.hit to click on.
 *                             Adding the class .open or .blocked restyles it. An edge that is
 *                             always blocked is left out.
 *   g#ID-node-N.node          node N, also .start, .target or .junction; data-node is N
 *   text.label                in an edge or a node; data-at is the point that it names. One that
 *                             found no room has display="none"
 *   g.legend > g              an item of the legend
 *   path#ID-line-N            Map.lines[N], with the class .route, .other-route or .track
 *   g#ID-overlay              empty, above the edges and below the nodes, for a script to draw
 *                             in; a path there may take the same three classes */
#pragma once

#include "base/text.h"
#include "graph/graph.h"
#include "water/mask.h"

typedef enum { MAP_ROUTE, MAP_OTHER_ROUTE, MAP_TRACK } MapLineStyle;

typedef struct {
    const Point *points;
    int count;
    MapLineStyle style;
    const char *label; /* for the legend, or NULL */
    bool has_arrows;
} MapLine;

typedef enum { MAP_ROCK, MAP_INCIDENT } MapMarkStyle;

typedef struct {
    Point position;
    MapMarkStyle style;
    const char *label; /* for the legend, which shows equal labels once; or NULL */
} MapMark;

typedef enum { MAP_EDGE_UNKNOWN, MAP_EDGE_OPEN, MAP_EDGE_BLOCKED } MapEdgeState;

typedef struct {
    const Graph *graph; /* one without positions is laid out by its lengths, and gets no scale */
    const Mask *mask;   /* or NULL */
    const char *title;  /* or NULL */
    const char *id;     /* letters, digits and hyphens, unique in its page; NULL means "map" */
    const MapLine *lines;
    int line_count;
    bool hide_safe_edges; /* they stay in the document, for scripts */
    const MapMark *marks;
    int mark_count;
    /* Each is NULL or has one item for each edge. Without labels, edges show their probability. */
    const char *const *edge_labels;
    const MapEdgeState *edge_states;
} Map;

/* A point is drawn at ((x - west_m) * scale, (north_m - y) * scale) in the SVG's own units. */
typedef struct {
    double west_m, north_m, scale;
} MapFrame;

/* Appends the map. It says so if the mask or the graph is simulated. */
Status map_draw(const Map *map, Text *out, Error *error);
