#include "roadmap/waters.h"

#include <limits.h>

/* A little more than rounding can take from a distance in pixels. */
static const double hair = 1e-9;

static void classify(Waters *waters) {
    const Grid *grid = &waters->mask->grid;
    double certain = waters->options.certain_water, land = waters->options.land_below;
    for (int row = 0; row < grid->height; row++) {
        const float *probability = waters->mask->probability + row * grid->width;
        uint8_t *flags = waters->flags + cell_at(waters, 0, row);
        for (int column = 0, width = grid->width; column < width; column++)
            flags[column] = probability_reaches(probability[column], certain) ? CELL_CERTAIN
                            : probability_reaches(probability[column], land)  ? CELL_DOUBTFUL
                                                                              : CELL_LAND;
    }
}

/* Bodies are 4-connected, as a path may not squeeze between two pixels that touch at a corner. */
static bool add_body(Waters *waters, int seed) {
    const int sides[] = {-1, 1, -waters->stride, waters->stride};
    CellList *found = &waters->certain;
    int first = found->count;
    waters->flags[seed] |= CELL_MARKED;
    found->items[found->count++] = seed;
    for (int i = first; i < found->count; i++) {
        int cell = found->items[i];
        waters->body_of[cell] = waters->bodies.count;
        for (int side = 0; side < COUNT_OF(sides); side++)
            if (waters->flags[cell + sides[side]] == CELL_CERTAIN) {
                waters->flags[cell + sides[side]] |= CELL_MARKED;
                found->items[found->count++] = cell + sides[side];
            }
    }
    return ARRAY_PUSH(&waters->bodies, (Body){.cell_count = found->count - first});
}

static bool find_bodies(Waters *waters) {
    int certain_count = 0;
    for (int cell = 0; cell < waters->cell_count; cell++)
        certain_count += waters->flags[cell] == CELL_CERTAIN;
    if (!ARRAY_RESERVE(&waters->certain, certain_count))
        return false;
    for (int cell = 0; waters->certain.count < certain_count; cell++)
        if (waters->flags[cell] == CELL_CERTAIN && !add_body(waters, cell))
            return false;
    return true;
}

static void flag_specks_and_rims(Waters *waters) {
    double least = pixels_in(waters, pixels_in(waters, waters->options.speck_area_m2)) - hair;
    int largest = 0, stride = waters->stride;
    for (int i = 0; i < waters->bodies.count; i++) {
        Body *body = &waters->bodies.items[i];
        body->speck = body->cell_count < least;
        if (body->cell_count > waters->bodies.items[largest].cell_count)
            largest = i;
    }
    waters->bodies.items[largest].speck = false;
    for (int i = 0; i < waters->certain.count; i++) {
        int cell = waters->certain.items[i];
        uint8_t *at = waters->flags + cell;
        bool inner = at[-stride - 1] & at[-stride] & at[-stride + 1] & at[-1] & at[1] &
                     at[stride - 1] & at[stride] & at[stride + 1] & CELL_CERTAIN;
        bool speck = waters->bodies.items[waters->body_of[cell]].speck;
        *at = CELL_CERTAIN | (inner ? 0 : CELL_RIM) | (speck ? CELL_DOUBTFUL : 0);
    }
}

/* For each cell, the rows between it and the nearest source in its column, up to `far`. */
SIMD_INLINE void measure_columns(const Waters *waters, int sources, int far,
                                 int *restrict rows_away) {
    int stride = waters->stride, count = waters->cell_count;
    const uint8_t *flags = waters->flags;
    for (int cell = 0; cell < stride; cell++)
        rows_away[cell] = far;
    for (int start = stride; start < count; start += stride)
#pragma omp simd
        for (int cell = start; cell < start + stride; cell++) {
            int above = rows_away[cell - stride];
            rows_away[cell] = flags[cell] & sources ? 0 : above + (above < far);
        }
    for (int start = count - 2 * stride; start >= 0; start -= stride)
#pragma omp simd
        for (int cell = start; cell < start + stride; cell++) {
            int below = rows_away[cell + stride] + 1;
            rows_away[cell] = below < rows_away[cell] ? below : rows_away[cell];
        }
}

SIMD_VARIANTS(measure_columns,
              (const Waters *waters, int sources, int far, int *restrict rows_away),
              (waters, sources, far, rows_away));

/* What lies further than a radius from every source. A source r rows away covers a span of
 * sqrt(radius^2 - r^2) to each side, so one sweep each way along a row finds what is covered. */
typedef struct {
    const int *rows_away, *span; /* by cell, and by rows away */
    uint8_t flag;
} Beyond;

static void flag_stretch(uint8_t *flags, Beyond beyond, int first, int last) {
    for (int cell = first, covered_to = 0; cell <= last; cell++) {
        int end = cell + beyond.span[beyond.rows_away[cell]];
        covered_to = end > covered_to ? end : covered_to;
        flags[cell] |=
            (covered_to <= cell) & (flags[cell] & CELL_CERTAIN) / CELL_CERTAIN ? beyond.flag : 0;
    }
    for (int cell = last, covered_to = last + 1; cell >= first; cell--) {
        int end = cell - beyond.span[beyond.rows_away[cell]];
        covered_to = end < covered_to ? end : covered_to;
        flags[cell] &= (uint8_t)~(covered_to < cell ? beyond.flag : 0);
    }
}

/* A source covers its own cell, and to each side as much as any cell past it can. So only the
 * stretches between sources need sweeping, and most of a mask is land. */
static void flag_row(Waters *waters, Beyond beyond, int row) {
    int first = cell_at(waters, 0, row), last = first + waters->mask->grid.width - 1;
    for (int cell = first; cell <= last; cell++) {
        if (beyond.rows_away[cell] == 0)
            continue;
        int start = cell > first ? cell - 1 : cell;
        while (cell < last && beyond.rows_away[cell] > 0)
            cell++;
        flag_stretch(waters->flags, beyond, start, cell);
    }
}

/* Gives `flag` to the certain cells further than `radius` pixels from every cell that has one of
 * the flags `sources`. */
static bool flag_beyond(Waters *waters, int sources, double radius, uint8_t flag, int *rows_away) {
    const Grid *grid = &waters->mask->grid;
    radius = fmin(radius, grid->width + grid->height);
    int far = (int)radius + 1, *span = NEW(int, far + 1);
    if (!span)
        return false;
    for (int rows = 0; rows < far; rows++)
        span[rows] = (int)sqrt(radius * radius - (double)rows * rows) + 1;
    measure_columns_variants[waters->simd](waters, sources, far, rows_away);
    for (int row = 0; row < grid->height; row++)
        flag_row(waters, (Beyond){rows_away, span, flag}, row);
    free(span);
    return true;
}

static bool flag_distances(Waters *waters) {
    const RoadmapOptions *options = &waters->options;
    double margin = pixels_in(waters, options->shore_margin_m) + hair;
    double sheltered = pixels_in(waters, options->wind_distance_m) - hair;
    double near_land = pixels_in(waters, options->start_shore_m) + hair;
    int *rows_away = malloc(sizeof(int) * (size_t)waters->cell_count);
    bool done = rows_away && flag_beyond(waters, CELL_LAND, sheltered, CELL_EXPOSED, rows_away) &&
                flag_beyond(waters, CELL_LAND, near_land, CELL_MARKED, rows_away) &&
                flag_beyond(waters, CELL_LAND | CELL_DOUBTFUL, margin, CELL_OPEN, rows_away);
    free(rows_away);
    for (int i = 0; done && i < waters->certain.count; i++) {
        int cell = waters->certain.items[i];
        done = waters->flags[cell] & CELL_MARKED || ARRAY_PUSH(&waters->near_land, cell);
        waters->flags[cell] &= (uint8_t)~CELL_MARKED;
    }
    return done;
}

static Status refuse_dry_mask(const Waters *waters, Error *error) {
    const Mask *mask = waters->mask;
    float wettest = 0;
    for (int i = 0; i < mask->grid.width * mask->grid.height; i++)
        wettest = fmaxf(wettest, mask->probability[i]);
    return FAIL(error, PCCTP_BAD_INPUT,
                "the mask has no certain water: its highest probability is %.3g, and "
                "graph.certain_water is %g",
                wettest, waters->options.certain_water);
}

Status waters_init(Waters *waters, const Mask *mask, const RoadmapOptions *options, Error *error) {
    const Grid *grid = &mask->grid;
    if (options->land_below > options->certain_water)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "graph.land_below (%g) is above graph.certain_water (%g)", options->land_below,
                    options->certain_water);
    if ((grid->width + 2.0) * (grid->height + 2.0) > INT_MAX / 4.0)
        return FAIL(error, PCCTP_OVER_LIMIT, "a mask of %d by %d pixels is too large", grid->width,
                    grid->height);
    *waters = (Waters){
        .mask = mask, .options = *options, .simd = simd_level(), .stride = grid->width + 2};
    waters->cell_count = waters->stride * (grid->height + 2);
    waters->flags = NEW(uint8_t, waters->cell_count);
    waters->body_of = NEW(int, waters->cell_count);
    if (!waters->flags || !waters->body_of)
        return FAIL_NO_MEMORY(error);
    classify(waters);
    if (!find_bodies(waters))
        return FAIL_NO_MEMORY(error);
    if (waters->bodies.count == 0)
        return refuse_dry_mask(waters, error);
    flag_specks_and_rims(waters);
    return flag_distances(waters) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void waters_free(Waters *waters) {
    free(waters->flags);
    free(waters->body_of);
    free(waters->bodies.items);
    free(waters->certain.items);
    free(waters->near_land.items);
}

Window window_around(const Waters *waters, int cell, int radius) {
    int column = cell_column(waters, cell), row = cell_row(waters, cell);
    int right = waters->mask->grid.width - 1, bottom = waters->mask->grid.height - 1;
    return (Window){column > radius ? column - radius : 0,
                    column + radius < right ? column + radius : right,
                    row > radius ? row - radius : 0, row + radius < bottom ? row + radius : bottom};
}
