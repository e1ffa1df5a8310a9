#include "roadmap/smooth.h"

/* The first pass leaves bends beyond the corners that cause them; each further pass runs the other
 * way, and draws them in. Passes end once one gains less than this many pixels. */
static const double least_gain = 0.1;
enum { MOST_PASSES = 6 };

typedef struct {
    const Waters *waters;
    int allowed;
} Passage;

/* Most of smoothing's time goes here. So the spans, which with so little clearance have at most
 * three pixels, are found for several steps at once, and each is read as if it had three. */
SIMD_INLINE void check_line(const Waters *waters, Point from, Point to, int allowed, bool *keeps) {
    enum { STEPS = 16, PIXELS = 3 };
    const Line line = line_between(from, to, PATH_CLEARANCE);
    const uint8_t *flags = waters->flags + cell_at(waters, 0, 0);
    int along = line.steep ? waters->stride : 1, across = line.steep ? 1 : waters->stride;
    int count = abs(line.last - line.first) + 1;
    *keeps = false;
    for (int done = 0; done < count; done += STEPS) {
        int cells[PIXELS][STEPS], is_empty[STEPS];
        for (int i = 0; i < STEPS; i++) {
            int major = line.first + line.step * (done + i < count ? done + i : count - 1);
            LineSpan span = line_span(&line, major);
            int width = span.high - span.low;
            is_empty[i] = width < 0;
            cells[0][i] = major * along + span.low * across;
            cells[1][i] = cells[0][i] + (width >> 1) * across;
            cells[2][i] = cells[0][i] + width * across;
        }
        for (int i = 0; i < STEPS; i++)
            if (!is_empty[i] && !(flags[cells[0][i]] & allowed && flags[cells[1][i]] & allowed &&
                                  flags[cells[2][i]] & allowed))
                return;
    }
    *keeps = true;
}

SIMD_VARIANTS(check_line, (const Waters *waters, Point from, Point to, int allowed, bool *keeps),
              (waters, from, to, allowed, keeps));

bool line_keeps_to(const Waters *waters, Point from, Point to, int allowed) {
    bool keeps;
    check_line_variants[waters->simd](waters, from, to, allowed, &keeps);
    return keeps;
}

double spots_length(const Point *spots, int count) {
    double length = 0;
    for (int i = 1; i < count; i++)
        length += point_distance(spots[i - 1], spots[i]);
    return length;
}

/* A spot in sight of spots[from] whose successor is not, or the last. Strides double while the
 * view is clear, and then halve. */
static int far_in_sight(Passage passage, const SpotList *spots, int from) {
    const Point *at = spots->items;
    int seen = from + 1, hidden = spots->count - 1;
    if (line_keeps_to(passage.waters, at[from], at[hidden], passage.allowed))
        return hidden;
    for (int stride = 16; hidden - seen > 1; stride += stride < hidden ? stride : 0) {
        int tried = seen + (stride < (hidden - seen) / 2 ? stride : (hidden - seen) / 2);
        if (line_keeps_to(passage.waters, at[tried], at[from], passage.allowed))
            seen = tried;
        else
            hidden = tried;
    }
    return seen;
}

static bool pull_taut(Smoother *smoother, Passage passage) {
    const SpotList *dense = &smoother->dense;
    smoother->path.count = 0;
    for (int at = 0; at < dense->count - 1; at = far_in_sight(passage, dense, at))
        if (!ARRAY_PUSH(&smoother->path, dense->items[at]))
            return false;
    return ARRAY_PUSH(&smoother->path, dense->items[dense->count - 1]);
}

/* Fills `dense` with the path backwards, in steps of at most a pixel. */
static bool resample_backwards(Smoother *smoother) {
    const SpotList *path = &smoother->path;
    SpotList *dense = &smoother->dense;
    dense->count = 0;
    for (int i = path->count - 1; i > 0; i--) {
        Point a = path->items[i], b = path->items[i - 1];
        int steps = (int)point_distance(a, b) + 1;
        Point step = {(b.x - a.x) / steps, (b.y - a.y) / steps};
        if (!ARRAY_RESERVE(dense, dense->count + steps))
            return false;
        for (int j = 0; j < steps; j++)
            dense->items[dense->count++] = (Point){a.x + j * step.x, a.y + j * step.y};
    }
    return ARRAY_PUSH(dense, path->items[0]);
}

static void reverse(SpotList *spots) {
    for (int i = 0, j = spots->count - 1; i < j; i++, j--) {
        Point first = spots->items[i];
        spots->items[i] = spots->items[j];
        spots->items[j] = first;
    }
}

bool smooth_path(Smoother *smoother, const Waters *waters, Point from, const CellList *cells,
                 Point to, int allowed) {
    SpotList *dense = &smoother->dense, *path = &smoother->path;
    if (!ARRAY_RESERVE(dense, cells->count + 2))
        return false;
    dense->count = 0;
    dense->items[dense->count++] = from;
    for (int i = 0; i < cells->count; i++)
        dense->items[dense->count++] = cell_centre(waters, cells->items[i]);
    dense->items[dense->count++] = to;

    double length = INFINITY;
    for (int pass = 1;; pass++) {
        if (!pull_taut(smoother, (Passage){waters, allowed}))
            return false;
        double before = length;
        length = spots_length(path->items, path->count);
        if (path->count == 2 || before - length < least_gain || pass == MOST_PASSES) {
            if (pass % 2 == 0)
                reverse(path);
            return true;
        }
        if (!resample_backwards(smoother))
            return false;
    }
}

void smoother_free(Smoother *smoother) {
    free(smoother->path.items);
    free(smoother->dense.items);
}
