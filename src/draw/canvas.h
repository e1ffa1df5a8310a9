/* What the parts of a map share while it is drawn. Lengths are in the SVG's units. */
#pragma once

#include "draw/map.h"

enum { CANVAS_WIDTH = 800 };

typedef struct {
    double left, top, right, bottom;
} CanvasBox;

typedef struct {
    const Map *map;
    const char *id;
    Text *out;
    MapFrame frame;
    CanvasBox area; /* of the map itself, without title and legend */
    CanvasBox view; /* the part of that which shows something */
    Point *nodes;   /* where each is drawn */
    bool shows_chances;
    ARRAY(CanvasBox) taken; /* by symbols and labels */
} Canvas;

static inline Point canvas_point(const Canvas *canvas, Point position) {
    return (Point){(position.x - canvas->frame.west_m) * canvas->frame.scale,
                   (canvas->frame.north_m - position.y) * canvas->frame.scale};
}

/* Class names, which the legend shares with what it explains. */
const char *edge_class(const Edge *edge);
const char *node_class(const Graph *graph, int node);
extern const char *const line_classes[], *const state_classes[];

void draw_symbol(Text *out, const char *node_class, Point at);
void draw_mark(Text *out, MapMarkStyle style, Point at);

/* Edges, lines, marks, the overlay and nodes. */
void draw_graph(Canvas *canvas);

/* An estimate, since only the viewer knows the font. */
double text_width(const char *text);

void reserve_around(Canvas *canvas, Point at, double radius);

/* Puts the text on whichever side of `at` is freest, `gap` away, and says whether it shows: text
 * that is `optional` is hidden where it would cover other text. */
bool draw_label(Canvas *canvas, Point at, double gap, const char *text, bool optional);

/* Draws the scale bar and the legend below the map, and returns where they end. */
double draw_legend(const Canvas *canvas);
