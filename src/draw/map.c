#include "draw/map.h"

#include "base/escape.h"
#include "base/resource.h"
#include "draw/canvas.h"
#include "draw/layout.h"
#include "draw/water_image.h"

enum { PADDING = 28, TALLEST_AREA = 720, TALLEST_DIAGRAM = 440, HEADING_HEIGHT = 30 };

/* More windy edges than this are drawn faintly, or they would hide the lake. */
enum { MOST_BOLD_WINDY = 40, MOST_DISTINCT_EDGES = 1500 };

/* Fainter pixels, which noise leaves all over real masks, do not widen the view. */
static const float least_water_shown = 0.1F;

/* In metres, so `top` is the larger. */
static void include(CanvasBox *extent, Point position) {
    *extent = (CanvasBox){fmin(extent->left, position.x), fmax(extent->top, position.y),
                          fmax(extent->right, position.x), fmin(extent->bottom, position.y)};
}

static CanvasBox find_extent(const Map *map, const Point *positions) {
    CanvasBox extent = {INFINITY, -INFINITY, -INFINITY, INFINITY};
    const Graph *graph = map->graph;
    for (int i = 0; i < graph->nodes.count; i++)
        include(&extent, positions[i]);
    for (int i = 0; graph->has_positions && i < graph->edges.count; i++)
        for (int j = 0; j < graph->edges.items[i].path_count; j++)
            include(&extent, graph->edges.items[i].path[j]);
    for (int i = 0; i < map->line_count; i++)
        for (int j = 0; j < map->lines[i].count; j++)
            include(&extent, map->lines[i].points[j]);
    const Mask *mask = map->mask;
    for (int row = 0; mask && row < mask->grid.height; row++)
        for (int column = 0; column < mask->grid.width; column++)
            if (mask->probability[row * mask->grid.width + column] >= least_water_shown)
                include(&extent, grid_pixel_centre(&mask->grid, column, row));
    return extent.left <= extent.right ? extent : (CanvasBox){0};
}

static void fit_frame(Canvas *canvas, CanvasBox extent, double top) {
    double width_m = extent.right - extent.left, height_m = extent.top - extent.bottom;
    int tallest = canvas->map->graph->has_positions ? TALLEST_AREA : TALLEST_DIAGRAM;
    double scale = fmin((CANVAS_WIDTH - 2 * PADDING) / width_m, (tallest - 2 * PADDING) / height_m);
    scale = scale < 1e6 ? scale : 1;
    canvas->area = (CanvasBox){0, top, CANVAS_WIDTH, ceil(top + height_m * scale + 2 * PADDING)};
    double margin = fmax(0, floor((CANVAS_WIDTH - width_m * scale) / 2 - PADDING));
    canvas->view = (CanvasBox){margin, top, CANVAS_WIDTH - margin, canvas->area.bottom};
    canvas->frame = (MapFrame){extent.left - (CANVAS_WIDTH / scale - width_m) / 2,
                               extent.top + (top + PADDING) / scale, scale};
}

static int clamp(double value, int most) {
    return (int)fmin(fmax(value, 0), most);
}

static Status draw_water(const Canvas *canvas, Error *error) {
    const Grid *grid = &canvas->map->mask->grid;
    CanvasBox area = canvas->area;
    Point corner = canvas_point(canvas, (Point){grid->west_m, grid->north_m});
    double pixel = grid->pixel_m * canvas->frame.scale;
    PixelBox box = {.column = clamp(ceil((area.left - corner.x) / pixel), grid->width),
                    .row = clamp(ceil((area.top - corner.y) / pixel), grid->height)};
    box.width = clamp((area.right - corner.x) / pixel, grid->width) - box.column;
    box.height = clamp((area.bottom - corner.y) / pixel, grid->height) - box.row;
    text_format(canvas->out, "<rect class=\"land\" y=\"%g\" width=\"%d\" height=\"%g\"/>\n",
                area.top, CANVAS_WIDTH, area.bottom - area.top);
    if (box.width <= 0 || box.height <= 0)
        return PCCTP_OK;
    text_format(canvas->out,
                "<image class=\"water\" x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" "
                "preserveAspectRatio=\"none\" href=\"",
                corner.x + box.column * pixel, corner.y + box.row * pixel, box.width * pixel,
                box.height * pixel);
    TRY(water_image_url(canvas->map->mask, box, canvas->out, error));
    text_add(canvas->out, "\"/>\n");
    return PCCTP_OK;
}

static bool is_simulated(const Map *map) {
    return map->graph->simulated || (map->mask && map->mask->simulated);
}

static void draw_heading(const Canvas *canvas) {
    static const char warning[] = "Simulated data";
    const Map *map = canvas->map;
    double room = CANVAS_WIDTH - 20 - (is_simulated(map) ? 1.3 * text_width(warning) : 0);
    if (map->title) {
        text_add(canvas->out, "<text class=\"title\" x=\"10\" y=\"20\"");
        if (1.4 * text_width(map->title) > room)
            text_format(canvas->out, " style=\"font-size:%.1fpx\"",
                        16 * room / (1.4 * text_width(map->title)));
        text_add(canvas->out, ">");
        escape_html(canvas->out, map->title);
        text_add(canvas->out, "</text>\n");
    }
    if (is_simulated(map))
        text_format(canvas->out,
                    "<text class=\"simulated\" x=\"%d\" y=\"20\" text-anchor=\"end\">%s</text>\n",
                    CANVAS_WIDTH - 10, warning);
}

static void open_svg(const Canvas *canvas, double height, Text *out) {
    const Map *map = canvas->map;
    CanvasBox view = canvas->view;
    int drawn = 0;
    for (int i = 0; i < map->graph->edges.count; i++)
        drawn += map->graph->edges.items[i].p_blocked < 1;
    bool is_crowded = graph_count_stochastic_of_kind(map->graph, EDGE_WINDY) > MOST_BOLD_WINDY;
    text_format(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" id=\"%s\" class=\"pcctp-map%s%s%s\" "
                "viewBox=\"0 0 %d %g\" data-west=\"%.17g\" data-north=\"%.17g\" "
                "data-scale=\"%.17g\" data-view=\"%g %g %g %g\" role=\"group\" aria-label=\"",
                canvas->id, map->hide_safe_edges ? " without-safe" : "",
                is_crowded ? " crowded" : "", drawn > MOST_DISTINCT_EDGES ? " dense" : "",
                CANVAS_WIDTH, height, canvas->frame.west_m, canvas->frame.north_m,
                canvas->frame.scale, view.left, view.top, view.right - view.left,
                view.bottom - view.top);
    escape_html(out, map->title ? map->title : "Map");
    text_format(out, "\">\n<style>\n%s</style>\n", resource_text("src/draw/map.css"));
    text_format(out, "<rect class=\"paper\" width=\"%d\" height=\"%g\"/>\n", CANVAS_WIDTH, height);
}

/* The body comes first, since the height is known only once the legend has wrapped. */
static Status draw(Canvas *canvas, Text *out, Error *error) {
    const Map *map = canvas->map;
    const Graph *graph = map->graph;
    for (int i = 0; i < graph->nodes.count; i++)
        canvas->nodes[i] = graph->nodes.items[i].position;
    if (!graph->has_positions)
        TRY(layout_by_lengths(graph, canvas->nodes, error));
    fit_frame(canvas, find_extent(map, canvas->nodes),
              map->title || is_simulated(map) ? HEADING_HEIGHT : 0);
    for (int i = 0; i < graph->nodes.count; i++)
        canvas->nodes[i] = canvas_point(canvas, canvas->nodes[i]);

    draw_heading(canvas);
    if (map->mask)
        TRY(draw_water(canvas, error));
    draw_graph(canvas);
    open_svg(canvas, draw_legend(canvas), out);
    TRY(text_status(canvas->out, error));
    text_format(out, "%s</svg>\n", text_string(canvas->out));
    return text_status(out, error);
}

Status map_draw(const Map *map, Text *out, Error *error) {
    const Graph *graph = map->graph;
    if (map->mask && !graph->has_positions)
        return FAIL(error, PCCTP_BAD_INPUT, "the graph has no positions to draw on the mask");
    if (map->mask && graph->epsg != 0 && graph->epsg != map->mask->grid.epsg)
        return FAIL(error, PCCTP_BAD_INPUT, "the graph is in EPSG:%d, but the mask in EPSG:%d",
                    graph->epsg, map->mask->grid.epsg);
    Text body = {0};
    Canvas canvas = {map, map->id ? map->id : "map", &body,
                     .nodes = NEW(Point, graph->nodes.count)};
    Status status = canvas.nodes ? draw(&canvas, out, error) : FAIL_NO_MEMORY(error);
    free(canvas.nodes);
    free(canvas.taken.items);
    text_free(&body);
    return status;
}
