/* Below the map: a scale bar, the colours of water, and a key to whatever the map shows. */
#include <stdio.h>
#include <string.h>

#include "base/escape.h"
#include "draw/canvas.h"
#include "draw/water_image.h"

enum { MARGIN = 10, ROW_HEIGHT = 22, SAMPLE_WIDTH = 28, SPACING = 20, RAMP_STEPS = 20 };

/* Items flow along a row, and wrap. */
typedef struct {
    Text *out;
    Point next; /* the middle of the next item's left edge */
    int count;
} Legend;

/* Writes the text after room for a sample, and returns where that room begins. */
static Point extend_item(Legend *legend, double sample_width, const char *text) {
    double width = sample_width + 6 + text_width(text);
    if (legend->next.x > MARGIN && legend->next.x + width > CANVAS_WIDTH - MARGIN)
        legend->next = (Point){MARGIN, legend->next.y + ROW_HEIGHT};
    Point at = legend->next;
    text_format(legend->out, "\n<text x=\"%.1f\" y=\"%.1f\">", at.x + sample_width + 6, at.y + 4.5);
    escape_html(legend->out, text);
    text_add(legend->out, "</text>");
    legend->next.x += width + SPACING;
    return at;
}

static Point add_item(Legend *legend, double sample_width, const char *text) {
    text_add(legend->out, legend->count++ ? "</g><g>" : "<g>");
    return extend_item(legend, sample_width, text);
}

static void add_line_item(Legend *legend, const char *group_class, const char *class,
                          const char *text) {
    Point at = add_item(legend, SAMPLE_WIDTH, text);
    text_format(legend->out, "<g class=\"key %s\"><path class=\"%s\" d=\"M%.1f %.1fh%d\"/></g>",
                group_class, class, at.x + 2, at.y, SAMPLE_WIDTH - 4);
}

static void add_scale_bar(Legend *legend, double scale) {
    double most_m = 150 / scale, length_m = pow(10, floor(log10(most_m)));
    length_m *= 5 * length_m <= most_m ? 5 : 2 * length_m <= most_m ? 2 : 1;
    char text[32];
    snprintf(text, sizeof text, "%g %s", length_m < 1000 ? length_m : length_m / 1000,
             length_m < 1000 ? "m" : "km");
    Point at = add_item(legend, length_m * scale, text);
    text_format(legend->out, "<path class=\"scale\" d=\"M%.1f %.1fv7h%.2fv-7\"/>", at.x, at.y - 4,
                length_m * scale);
}

static void add_swatch(Legend *legend, Point at, double width, double probability) {
    Colour colour = water_colour(probability);
    text_format(legend->out,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%g\" height=\"12\" fill=\"#%02x%02x%02x\"/>",
                at.x, at.y - 6, width, colour.red, colour.green, colour.blue);
}

static void add_water_colours(Legend *legend, const Mask *mask) {
    add_item(legend, 0, "water probability 0");
    legend->next.x -= SPACING;
    Point at = extend_item(legend, 4 * RAMP_STEPS + 5, "1");
    for (int step = 0; step <= RAMP_STEPS; step++)
        add_swatch(legend, (Point){at.x + 4 * step, at.y}, 5, (double)step / RAMP_STEPS);
    for (int i = 0; i < mask->grid.width * mask->grid.height; i++)
        if (isnan(mask->probability[i])) {
            add_swatch(legend, add_item(legend, 12, "never seen"), 12, NAN);
            break;
        }
}

static void add_node_key(Legend *legend, const char *class) {
    Point at = add_item(legend, 12, class);
    text_format(legend->out, "<g class=\"key %s\">", class);
    draw_symbol(legend->out, class, (Point){at.x + 6, at.y});
    text_add(legend->out, "</g>");
}

static void add_edge_keys(Legend *legend, const Map *map) {
    static const char *const keys[][2] = {{"safe", "safe edge"},   {"pinch", "pinch point"},
                                          {"windy", "windy edge"}, {"uncertain", "stochastic edge"},
                                          {"open", "found open"},  {"blocked", "found blocked"}};
    for (int key = map->hide_safe_edges; key < COUNT_OF(keys); key++) {
        bool shown = false;
        for (int i = 0; i < map->graph->edges.count; i++) {
            const Edge *edge = &map->graph->edges.items[i];
            const char *class = map->edge_states && map->edge_states[i]
                                    ? state_classes[map->edge_states[i]]
                                    : edge_class(edge);
            shown |= edge->p_blocked < 1 && strcmp(class, keys[key][0]) == 0;
        }
        if (shown)
            add_line_item(legend, keys[key][0], "line", keys[key][1]);
    }
}

static void add_overlay_keys(Legend *legend, const Map *map) {
    for (int i = 0; i < map->line_count; i++)
        if (map->lines[i].label)
            add_line_item(legend, "", line_classes[map->lines[i].style], map->lines[i].label);
    for (int i = 0; i < map->mark_count; i++) {
        const MapMark *mark = &map->marks[i], *first = map->marks;
        while (mark->label && (!first->label || strcmp(first->label, mark->label) != 0))
            first++;
        if (mark->label && first == mark) {
            Point at = add_item(legend, 12, mark->label);
            draw_mark(legend->out, mark->style, (Point){at.x + 6, at.y});
        }
    }
}

double draw_legend(const Canvas *canvas) {
    const Map *map = canvas->map;
    Legend legend = {canvas->out, .next = {MARGIN, canvas->area.bottom + 18}};
    text_add(legend.out, "<g class=\"legend\">");
    if (map->graph->has_positions)
        add_scale_bar(&legend, canvas->frame.scale);
    if (map->mask)
        add_water_colours(&legend, map->mask);
    add_node_key(&legend, "start");
    add_node_key(&legend, "target");
    add_edge_keys(&legend, map);
    add_overlay_keys(&legend, map);
    if (canvas->shows_chances)
        add_item(&legend, 0, "0.3: chance that an edge is blocked");
    text_add(legend.out, "</g></g>\n");
    return legend.next.y + 16;
}
