#include "lakes/window.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

/* A piece of the outline, in pixels from the centre of the first one. */
typedef struct {
    float x, y, dx, dy;
    float inverse_length_squared;
} Segment;

/* For each pixel, the nearest segment found so far. */
typedef struct {
    int width, height;
    Segment *segments;
    int segment_count;
    int *nearest; /* -1 for none yet */
    float *distance_squared;
    uint8_t *inside;
} Sweep;

static Point in_pixels(const Grid *grid, Point point) {
    return (Point){(point.x - grid->west_m) / grid->pixel_m - 0.5,
                   (grid->north_m - point.y) / grid->pixel_m - 0.5};
}

/* Marks the first pixel to the right of the edge in each row that it crosses. */
static void mark_crossings(Sweep *sweep, Point from, Point to) {
    int end = (int)ceil(fmax(from.y, to.y));
    for (int row = (int)ceil(fmin(from.y, to.y)); row < end; row++) {
        double x = from.x + (row - from.y) / (to.y - from.y) * (to.x - from.x);
        sweep->inside[row * sweep->width + (int)ceil(x)] ^= 1;
    }
}

static void fill_between_crossings(Sweep *sweep) {
    uint8_t *inside = sweep->inside, parity = 0;
    for (int i = 0, size = sweep->width * sweep->height; i < size; i++)
        inside[i] = parity ^= inside[i];
}

/* With no branch, which would be guessed wrong half the time. */
static inline float clamp_unit(float value) {
    int32_t bits, one = 0x3f800000; /* positive floats are in the order of their bits */
    memcpy(&bits, &value, sizeof bits);
    bits &= ~(bits >> 31);
    bits = bits < one ? bits : one;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static inline void offer(const Sweep *sweep, int column, int row, int candidate) {
    int pixel = row * sweep->width + column;
    if (candidate < 0 || candidate == sweep->nearest[pixel])
        return;
    const Segment *segment = &sweep->segments[candidate];
    float x = (float)column - segment->x, y = (float)row - segment->y;
    float along = (x * segment->dx + y * segment->dy) * segment->inverse_length_squared;
    along = clamp_unit(along);
    x -= along * segment->dx;
    y -= along * segment->dy;
    if (x * x + y * y < sweep->distance_squared[pixel]) {
        sweep->distance_squared[pixel] = x * x + y * y;
        sweep->nearest[pixel] = candidate;
    }
}

/* Offers a new segment to the pixels on both sides of it. */
static void add_segment(Sweep *sweep, Point from, Point to) {
    double length = point_distance(from, to);
    int index = sweep->segment_count++, steps = (int)(2 * length) + 1;
    sweep->segments[index] =
        (Segment){(float)from.x, (float)from.y, (float)(to.x - from.x), (float)(to.y - from.y),
                  length > 1e-6 ? (float)(1 / (length * length)) : 0};
    for (int step = 0; step <= steps; step++) {
        int column = (int)(from.x + (to.x - from.x) * step / steps);
        int row = (int)(from.y + (to.y - from.y) * step / steps);
        for (int corner = 0; corner < 4; corner++)
            offer(sweep, column + corner % 2, row + corner / 2, index);
    }
}

/* Each pixel tries its neighbours' segments: those of the row before, then of either side. */
static void spread(Sweep own, int first_row, int step) {
    const Sweep *sweep = &own; /* a copy, which no store to a pixel can change */
    int width = sweep->width;
    for (int row = first_row; row >= 0 && row < sweep->height; row += step) {
        const int *here = sweep->nearest + row * width;
        const int *before = row == first_row ? here : here - step * width;
        for (int column = 0; column < width; column++)
            offer(sweep, column, row, before[column]);
        for (int column = 1; column < width; column++)
            offer(sweep, column, row, here[column - 1]);
        for (int column = width - 2; column >= 0; column--)
            offer(sweep, column, row, here[column + 1]);
    }
}

/* Leaves the signed distance in metres where the squared distance was. */
static void measure(Sweep *sweep, const Lake *lake, const Grid *grid) {
    int size = grid->width * grid->height;
    for (int i = 0; i < size; i++) {
        sweep->nearest[i] = -1;
        sweep->distance_squared[i] = FLT_MAX;
    }
    for (int ring = 0, first = 0; ring < lake->ring_ends.count; ring++) {
        for (int i = first + 1; i < lake->ring_ends.items[ring]; i++) {
            Point from = in_pixels(grid, lake->points.items[i - 1]);
            Point to = in_pixels(grid, lake->points.items[i]);
            mark_crossings(sweep, from, to);
            add_segment(sweep, from, to);
        }
        first = lake->ring_ends.items[ring];
    }
    fill_between_crossings(sweep);
    spread(*sweep, 0, 1);
    spread(*sweep, grid->height - 1, -1);
    float pixel_m = (float)grid->pixel_m;
    float *distance = sweep->distance_squared;
    const uint8_t *inside = sweep->inside;
#pragma omp simd
    for (int i = 0; i < size; i++)
        distance[i] = sqrtf(distance[i]) * (inside[i] ? pixel_m : -pixel_m);
}

static void list_pixels(LakeWindow *window, const uint8_t *inside, double band_m) {
    int size = window->grid.width * window->grid.height, count = 0, *pixels = window->pixels;
    const float *shore_m = window->shore_m;
    for (int i = 0; i < size; i++)
        if (inside[i])
            pixels[count++] = i;
    window->inside_count = count;
    for (int i = 0; i < size; i++)
        if (-shore_m[i] <= band_m && !inside[i])
            pixels[count++] = i;
    window->count = count;
}

Status lake_window_make(const Lake *lake, double pixel_m, double margin_m, double band_m,
                        LakeWindow *window, Error *error) {
    *window = (LakeWindow){0};
    /* At least a pixel of margin keeps the sweep from the grid's edge. */
    TRY(grid_around(lake->points.items, lake->points.count, lake->epsg, pixel_m,
                    fmax(fmax(margin_m, band_m), pixel_m), &window->grid, error));
    int size = window->grid.width * window->grid.height;
    window->shore_m = NEW(float, size);
    window->pixels = NEW(int, size);
    Sweep sweep = {.width = window->grid.width,
                   .height = window->grid.height,
                   .segments = NEW(Segment, lake->points.count),
                   .nearest = window->pixels, /* on loan until the pixels are listed */
                   .distance_squared = window->shore_m,
                   .inside = NEW(uint8_t, size)};
    bool allocated = window->shore_m && window->pixels && sweep.segments && sweep.inside;
    if (allocated) {
        measure(&sweep, lake, &window->grid);
        list_pixels(window, sweep.inside, band_m);
    }
    free(sweep.segments);
    free(sweep.inside);
    return allocated ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void lake_window_free(LakeWindow *window) {
    if (!window)
        return;
    free(window->shore_m);
    free(window->pixels);
    *window = (LakeWindow){0};
}
