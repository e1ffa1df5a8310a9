/* The graph itself, and what is laid over it. */
#include <stdio.h>
#include <string.h>

#include "base/escape.h"
#include "draw/canvas.h"

/* Past these counts labels would hide the map; each edge still has its tooltip. */
enum { MOST_LABELLED_EDGES = 24, MOST_LABELLED_WINDY = 8, MOST_BOWED_EDGES = 2000 };
/* Past this count a target is named only where there is room, and else in a tooltip. */
enum { MOST_CROWDED_NAMES = 12 };

const char *const line_classes[] = {"route", "other-route", "track"};
const char *const state_classes[] = {"", "open", "blocked"};

const char *edge_class(const Edge *edge) {
    return edge->p_blocked == 0       ? "safe"
           : edge->kind == EDGE_PINCH ? "pinch"
           : edge->kind == EDGE_WINDY ? "windy"
                                      : "uncertain";
}

const char *node_class(const Graph *graph, int node) {
    return node == graph->start ? "start" : graph_is_target(graph, node) ? "target" : "junction";
}

void draw_symbol(Text *out, const char *node_class, Point at) {
    if (strcmp(node_class, "start") == 0)
        text_format(out,
                    "<rect class=\"symbol\" x=\"%.1f\" y=\"%.1f\" width=\"12\" height=\"12\"/>",
                    at.x - 6, at.y - 6);
    else
        text_format(out, "<circle class=\"symbol\" cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"/>", at.x, at.y,
                    strcmp(node_class, "target") == 0 ? 5.5 : 1.8);
}

void draw_mark(Text *out, MapMarkStyle style, Point at) {
    if (style == MAP_ROCK)
        text_format(out, "<circle class=\"rock\" cx=\"%.1f\" cy=\"%.1f\" r=\"1.6\"/>", at.x, at.y);
    else
        text_format(out, "<path class=\"incident\" d=\"M%.1f %.1fl10 10m0 -10l-10 10\"/>", at.x - 5,
                    at.y - 5);
}

static void add_polyline(const Canvas *canvas, const Point *positions, int count) {
    Point last = {NAN, NAN};
    for (int i = 0; i < count; i++) {
        Point at = canvas_point(canvas, positions[i]);
        if (point_distance(at, last) < 0.3 && i < count - 1)
            continue;
        text_format(canvas->out, "%c%.1f %.1f", i == 0 ? 'M' : 'L', at.x, at.y);
        last = at;
    }
}

static bool has_path(const Graph *graph, const Edge *edge) {
    return graph->has_positions && edge->path_count > 1;
}

/* Where an edge without a path passes half-way. Parallel ones bow out to alternate sides. */
static Point bow_of(const Canvas *canvas, int index) {
    const Graph *graph = canvas->map->graph;
    const Edge *edge = &graph->edges.items[index];
    int twins = 0;
    for (int i = 0; i < index && graph->edges.count <= MOST_BOWED_EDGES; i++) {
        const Edge *other = &graph->edges.items[i];
        twins += (other->u == edge->u && other->v == edge->v) ||
                 (other->u == edge->v && other->v == edge->u);
    }
    Point a = canvas->nodes[edge->u < edge->v ? edge->u : edge->v];
    Point b = canvas->nodes[edge->u < edge->v ? edge->v : edge->u];
    int steps_out = twins % 2 ? (twins + 1) / 2 : -twins / 2;
    double out = 26 * steps_out / fmax(point_distance(a, b), 1);
    return (Point){(a.x + b.x) / 2 + out * (a.y - b.y), (a.y + b.y) / 2 + out * (b.x - a.x)};
}

static Point middle_of(const Canvas *canvas, int index) {
    const Edge *edge = &canvas->map->graph->edges.items[index];
    if (!has_path(canvas->map->graph, edge))
        return bow_of(canvas, index);
    double left = 0;
    for (int i = 1; i < edge->path_count; i++)
        left += point_distance(edge->path[i - 1], edge->path[i]) / 2;
    const Point *at = edge->path;
    for (; at + 2 < edge->path + edge->path_count && point_distance(at[0], at[1]) < left; at++)
        left -= point_distance(at[0], at[1]);
    double share = left / fmax(point_distance(at[0], at[1]), 1e-9);
    return canvas_point(canvas, (Point){at[0].x + (at[1].x - at[0].x) * share,
                                        at[0].y + (at[1].y - at[0].y) * share});
}

static void draw_course(const Canvas *canvas, int index, const char *class) {
    const Edge *edge = &canvas->map->graph->edges.items[index];
    text_format(canvas->out, "<path class=\"%s\" d=\"", class);
    if (has_path(canvas->map->graph, edge)) {
        add_polyline(canvas, edge->path, edge->path_count);
    } else {
        Point a = canvas->nodes[edge->u], b = canvas->nodes[edge->v], bow = bow_of(canvas, index);
        text_format(canvas->out, "M%.1f %.1fQ%.1f %.1f %.1f %.1f", a.x, a.y,
                    2 * bow.x - (a.x + b.x) / 2, 2 * bow.y - (a.y + b.y) / 2, b.x, b.y);
    }
    text_add(canvas->out, "\"/>");
}

static void label_edge(Canvas *canvas, int index, int like_it) {
    const Map *map = canvas->map;
    const Edge *edge = &map->graph->edges.items[index];
    char made[64] = "";
    bool shows_length = !map->mask && map->graph->edges.count <= MOST_LABELLED_EDGES;
    if (shows_length)
        snprintf(made, sizeof made, "%.6g",
                 edge->length_m >= 100 ? round(edge->length_m) : edge->length_m);
    if (edge->p_blocked > 0 &&
        like_it <= (edge->kind == EDGE_WINDY ? MOST_LABELLED_WINDY : MOST_LABELLED_EDGES))
        snprintf(made + strlen(made), sizeof made - strlen(made), "%s%.2g",
                 shows_length ? ", p = " : "", edge->p_blocked);
    const char *text = map->edge_labels ? map->edge_labels[index] : made;
    bool optional = text == made || like_it > MOST_LABELLED_WINDY;
    if (text && *text && draw_label(canvas, middle_of(canvas, index), 6, text, optional))
        canvas->shows_chances |= text == made && !shows_length;
}

static void draw_edge(Canvas *canvas, int index, int like_it) {
    const Map *map = canvas->map;
    const Edge *edge = &map->graph->edges.items[index];
    MapEdgeState state = map->edge_states ? map->edge_states[index] : MAP_EDGE_UNKNOWN;
    text_format(canvas->out, "<g id=\"%s-edge-%d\" class=\"edge %s%s%s\" data-edge=\"%d\">",
                canvas->id, index, edge_class(edge), state ? " " : "", state_classes[state], index);
    draw_course(canvas, index, "line");
    if (edge->p_blocked > 0) {
        text_add(canvas->out, "<title>");
        if (map->edge_labels && map->edge_labels[index]) {
            escape_html(canvas->out, map->edge_labels[index]);
            text_add(canvas->out, ": ");
        }
        text_format(canvas->out, "%s edge, %.0f m, blocked with probability %.2g</title>",
                    edge_class(edge), edge->length_m, edge->p_blocked);
        draw_course(canvas, index, "hit");
    }
    label_edge(canvas, index, like_it);
    text_add(canvas->out, "</g>\n");
}

/* The rarer and shorter kinds come last, to lie on top and take the clicks. */
static void draw_edges(Canvas *canvas) {
    static const char *const order[] = {"safe", "windy", "uncertain", "pinch"};
    const Graph *graph = canvas->map->graph;
    for (int layer = 0; layer < COUNT_OF(order); layer++) {
        int count = 0;
        for (int i = 0; i < graph->edges.count; i++)
            count += strcmp(edge_class(&graph->edges.items[i]), order[layer]) == 0;
        for (int i = 0; i < graph->edges.count; i++)
            if (graph->edges.items[i].p_blocked < 1 &&
                strcmp(edge_class(&graph->edges.items[i]), order[layer]) == 0)
                draw_edge(canvas, i, count);
    }
}

/* Each line has its own share of the spacing, so that arrows on shared water stay apart. */
static void draw_arrows(const Canvas *canvas, int index) {
    static const double spacing = 140;
    const MapLine *line = &canvas->map->lines[index];
    double ahead = spacing * (index + 0.5) / canvas->map->line_count;
    text_format(canvas->out, "<path class=\"%s arrows\" d=\"", line_classes[line->style]);
    for (int i = 1; i < line->count; i++) {
        Point from = canvas_point(canvas, line->points[i - 1]);
        Point to = canvas_point(canvas, line->points[i]);
        double length = point_distance(from, to);
        while (ahead < length) {
            double x = (to.x - from.x) / length, y = (to.y - from.y) / length;
            text_format(canvas->out, "M%.1f %.1fl%.1f %.1fl%.1f %.1f",
                        from.x + (ahead - 8) * x - 5 * y, from.y + (ahead - 8) * y + 5 * x,
                        8 * x + 5 * y, 8 * y - 5 * x, 5 * y - 8 * x, -8 * y - 5 * x);
            ahead += spacing;
        }
        ahead -= length;
    }
    text_add(canvas->out, "\"/>\n");
}

static void draw_overlays(const Canvas *canvas) {
    const Map *map = canvas->map;
    for (int i = 0; i < map->line_count; i++) {
        text_format(canvas->out, "<path id=\"%s-line-%d\" class=\"%s\" d=\"", canvas->id, i,
                    line_classes[map->lines[i].style]);
        add_polyline(canvas, map->lines[i].points, map->lines[i].count);
        text_add(canvas->out, "\"/>\n");
        if (map->lines[i].has_arrows)
            draw_arrows(canvas, i);
    }
    for (int i = 0; i < map->mark_count; i++)
        draw_mark(canvas->out, map->marks[i].style, canvas_point(canvas, map->marks[i].position));
    text_format(canvas->out, "<g id=\"%s-overlay\"></g>\n", canvas->id);
}

static bool is_site(const Graph *graph, int node) {
    return node == graph->start || graph_is_target(graph, node);
}

static void name_node(Canvas *canvas, int node) {
    const Graph *graph = canvas->map->graph;
    const char *name = graph_node_label(graph, node);
    bool optional = graph->targets.count > MOST_CROWDED_NAMES && node != graph->start;
    if (draw_label(canvas, canvas->nodes[node], 9, name, optional))
        return;
    text_add(canvas->out, "<title>");
    escape_html(canvas->out, name);
    text_add(canvas->out, "</title>");
}

static void draw_nodes(Canvas *canvas, bool sites) {
    const Graph *graph = canvas->map->graph;
    for (int node = 0; node < graph->nodes.count; node++) {
        if (is_site(graph, node) != sites)
            continue;
        text_format(canvas->out, "<g id=\"%s-node-%d\" class=\"node %s\" data-node=\"%d\">",
                    canvas->id, node, node_class(graph, node), node);
        draw_symbol(canvas->out, node_class(graph, node), canvas->nodes[node]);
        if (sites || !graph->has_positions)
            name_node(canvas, node);
        text_add(canvas->out, "</g>\n");
    }
}

void draw_graph(Canvas *canvas) {
    const Graph *graph = canvas->map->graph;
    for (int node = 0; node < graph->nodes.count; node++)
        reserve_around(canvas, canvas->nodes[node], is_site(graph, node) ? 8 : 3);
    /* The nodes lie on top, yet their names get the first choice of room. */
    Text *out = canvas->out, nodes = {0};
    canvas->out = &nodes;
    draw_nodes(canvas, false);
    draw_nodes(canvas, true);
    canvas->out = out;
    draw_edges(canvas);
    draw_overlays(canvas);
    text_add(out, text_string(&nodes));
    out->out_of_memory |= nodes.out_of_memory;
    text_free(&nodes);
}
