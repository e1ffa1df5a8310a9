#include "base/escape.h"
#include "draw/canvas.h"

static const double text_height = 13, most_hidden_share = 0.02;

double text_width(const char *text) {
    double width = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        width += *at >= 0xe3 ? 13 : (*at & 0xc0) == 0x80 ? 0 : 7.2; /* CJK, a later byte, others */
    return width;
}

static void reserve(Canvas *canvas, CanvasBox box) {
    canvas->out->out_of_memory |= !ARRAY_PUSH(&canvas->taken, box);
}

void reserve_around(Canvas *canvas, Point at, double radius) {
    reserve(canvas, (CanvasBox){at.x - radius, at.y - radius, at.x + radius, at.y + radius});
}

static double overlap(CanvasBox a, CanvasBox b) {
    return fmax(0, fmin(a.right, b.right) - fmax(a.left, b.left)) *
           fmax(0, fmin(a.bottom, b.bottom) - fmax(a.top, b.top));
}

static double crowding(const Canvas *canvas, CanvasBox box) {
    double hidden = 4 * (overlap(box, box) - overlap(box, canvas->area));
    for (int i = 0; i < canvas->taken.count; i++)
        hidden += overlap(box, canvas->taken.items[i]);
    return hidden;
}

bool draw_label(Canvas *canvas, Point at, double gap, const char *text, bool optional) {
    static const Point sides[] = {{1, 0},  {-1, 0},  {0, -1}, {0, 1},
                                  {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};
    double half_width = text_width(text) / 2, half_height = text_height / 2, least = INFINITY;
    CanvasBox best = {0};
    int best_side = 0;
    for (int i = 0; i < COUNT_OF(sides); i++) {
        Point centre = {at.x + sides[i].x * (gap + half_width),
                        at.y + sides[i].y * (gap + half_height)};
        CanvasBox box = {centre.x - half_width, centre.y - half_height, centre.x + half_width,
                         centre.y + half_height};
        double hidden = crowding(canvas, box);
        if (hidden < least - 1) {
            least = hidden;
            best = box;
            best_side = (int)sides[i].x;
        }
    }
    bool shown = !optional || least <= most_hidden_share * overlap(best, best);
    if (shown)
        reserve(canvas, best);
    static const char *const anchors[] = {"end", "middle", "start"};
    text_format(
        canvas->out,
        "<text class=\"label\" data-at=\"%.1f %.1f\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>",
        at.x, at.y, at.x + best_side * gap, best.bottom - 2, anchors[best_side + 1],
        shown ? "" : " display=\"none\"");
    escape_html(canvas->out, text);
    text_add(canvas->out, "</text>");
    return shown;
}
