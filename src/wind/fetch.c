/* Rays from every pixel of every path would cross the lake thousands of times. Instead each axis
 * has a family of lines a pixel apart, and each pixel of the shore is filed under those that cut
 * it. A place's fetch, both ways, is then a search along the nearest line. */
#include "wind/fetch.h"

enum { AXES = WIND_DIRECTIONS / 2 };

typedef enum { PIXEL_WATER, PIXEL_LAND, PIXEL_UNSEEN, PIXEL_OUTSIDE } PixelKind;

typedef struct {
    int column, row;
    bool is_outside;
} ShorePixel;

typedef ARRAY(ShorePixel) Shore;

typedef struct {
    float along; /* in pixels, towards the axis's direction */
    bool is_outside;
} Landfall;

typedef struct {
    Point upwind;  /* a unit step in columns and rows */
    int *first;    /* by line, its first landfall */
    Landfall *all; /* line by line, in order along it */
} Axis;

struct FetchIndex {
    double pixel_m;
    int middle_line; /* the one through pixel (0, 0) */
    Axis axes[AXES];
};

/* The kinds of a mask's pixels, within a border of one that is outside. */
typedef struct {
    uint8_t *kinds;
    int stride, count;
} Kinds;

/* How far true north is anticlockwise from the grid's, at the middle of the mask. This is the
 * transverse Mercator's convergence on a sphere, within 0.05 degrees of the ellipsoid's. */
static double convergence_rad(const Grid *grid) {
    static const double radius_m = 0.9996 * 6367449, false_east_m = 5e5, false_north_m = 1e7;
    Point middle = grid_pixel_centre(grid, grid->width / 2, grid->height / 2);
    bool is_southern = grid->epsg / 100 == 327;
    return atan(tanh((middle.x - false_east_m) / radius_m) *
                tan((middle.y - (is_southern ? false_north_m : 0)) / radius_m));
}

static bool spread_outside(Kinds kinds) {
    const int sides[] = {-1, 1, -kinds.stride, kinds.stride};
    ARRAY(int) waiting = {0};
    bool done = true;
    for (int i = 0; done && i < kinds.count; i += kinds.stride)
        done = ARRAY_PUSH(&waiting, i) && ARRAY_PUSH(&waiting, i + kinds.stride - 1);
    for (int i = 0; done && i < kinds.stride; i++)
        done = ARRAY_PUSH(&waiting, i) && ARRAY_PUSH(&waiting, kinds.count - 1 - i);
    for (int i = 0; i < waiting.count; i++)
        kinds.kinds[waiting.items[i]] = PIXEL_OUTSIDE;
    while (done && waiting.count > 0) {
        int cell = waiting.items[--waiting.count];
        for (int side = 0; done && side < COUNT_OF(sides); side++) {
            int next = cell + sides[side];
            if (next >= 0 && next < kinds.count && kinds.kinds[next] == PIXEL_UNSEEN) {
                kinds.kinds[next] = PIXEL_OUTSIDE;
                done = ARRAY_PUSH(&waiting, next);
            }
        }
    }
    free(waiting.items);
    return done;
}

static bool is_open(Kinds kinds, int cell) {
    return cell >= 0 && cell < kinds.count &&
           (kinds.kinds[cell] == PIXEL_WATER || kinds.kinds[cell] == PIXEL_UNSEEN);
}

static bool is_shore(Kinds kinds, int cell) {
    return !is_open(kinds, cell) &&
           (is_open(kinds, cell - 1) || is_open(kinds, cell + 1) ||
            is_open(kinds, cell - kinds.stride) || is_open(kinds, cell + kinds.stride));
}

static bool find_shore(const Mask *mask, double land_below, Shore *shore) {
    int width = mask->grid.width, height = mask->grid.height;
    Kinds kinds = {.stride = width + 2, .count = (width + 2) * (height + 2)};
    kinds.kinds = NEW(uint8_t, kinds.count);
    for (int row = 0; kinds.kinds && row < height; row++)
        for (int column = 0; column < width; column++) {
            float probability = mask->probability[row * width + column];
            kinds.kinds[(row + 1) * kinds.stride + column + 1] =
                isnan(probability)                             ? PIXEL_UNSEEN
                : probability_reaches(probability, land_below) ? PIXEL_WATER
                                                               : PIXEL_LAND;
        }
    bool done = kinds.kinds && spread_outside(kinds);
    for (int row = -1, cell = 0; done && row <= height; row++)
        for (int column = -1; done && column <= width; column++, cell++)
            if (is_shore(kinds, cell))
                done = ARRAY_PUSH(shore,
                                  (ShorePixel){column, row, kinds.kinds[cell] == PIXEL_OUTSIDE});
    free(kinds.kinds);
    return done;
}

static double along(const Axis *axis, int column, int row) {
    return column * axis->upwind.x + row * axis->upwind.y;
}

static double across(const FetchIndex *index, const Axis *axis, int column, int row) {
    return index->middle_line + row * axis->upwind.x - column * axis->upwind.y;
}

static int compare_landfalls(const void *first, const void *second) {
    const Landfall *a = first, *b = second;
    int order = (a->along > b->along) - (a->along < b->along);
    return order ? order : a->is_outside - b->is_outside;
}

/* Counts each line's landfalls if `all` is NULL, and else files them from the line's end. */
static void file_shore(const FetchIndex *index, Axis *axis, const Shore *shore) {
    double half_width = (fabs(axis->upwind.x) + fabs(axis->upwind.y)) / 2 + 1e-9;
    for (int i = 0; i < shore->count; i++) {
        ShorePixel pixel = shore->items[i];
        double middle = across(index, axis, pixel.column, pixel.row);
        for (int line = (int)(middle - half_width) + 1; line <= (int)(middle + half_width); line++)
            if (axis->all)
                axis->all[--axis->first[line]] =
                    (Landfall){(float)along(axis, pixel.column, pixel.row), pixel.is_outside};
            else
                axis->first[line]++;
    }
}

static bool index_axis(const FetchIndex *index, Axis *axis, const Shore *shore) {
    int line_count = 2 * index->middle_line + 1;
    axis->first = NEW(int, line_count + 1);
    if (!axis->first)
        return false;
    file_shore(index, axis, shore);
    for (int line = 1; line <= line_count; line++)
        axis->first[line] += axis->first[line - 1];
    axis->all = NEW(Landfall, axis->first[line_count]);
    if (!axis->all)
        return false;
    file_shore(index, axis, shore);
    for (int line = 0; line < line_count; line++)
        qsort(axis->all + axis->first[line], (size_t)(axis->first[line + 1] - axis->first[line]),
              sizeof(Landfall), compare_landfalls);
    return true;
}

Status fetch_index_create(const Mask *mask, double land_below, FetchIndex **index, Error *error) {
    const Grid *grid = &mask->grid;
    FetchIndex *made = NEW(FetchIndex, 1);
    Shore shore = {0};
    bool done = made && find_shore(mask, land_below, &shore);
    if (done)
        *made = (FetchIndex){grid->pixel_m, .middle_line = grid->width + grid->height + 4};
    for (int i = 0; done && i < AXES; i++) {
        double bearing_rad = M_PI * i / AXES - convergence_rad(grid);
        made->axes[i].upwind = (Point){sin(bearing_rad), -cos(bearing_rad)};
        done = index_axis(made, &made->axes[i], &shore);
    }
    free(shore.items);
    if (!done)
        fetch_index_free(made);
    *index = done ? made : NULL;
    return done ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void fetch_index_free(FetchIndex *index) {
    for (int i = 0; index && i < AXES; i++) {
        free(index->axes[i].first);
        free(index->axes[i].all);
    }
    free(index);
}

static int first_ahead(const Landfall *all, int first, int end, double here) {
    while (first < end) {
        int middle = first + (end - first) / 2;
        if (all[middle].along > here)
            end = middle;
        else
            first = middle + 1;
    }
    return first;
}

bool fetch_raise(const FetchIndex *index, int column, int row, double beyond_mask_m,
                 double fetch_m[WIND_DIRECTIONS]) {
    bool runs_off = false;
    for (int i = 0; i < AXES; i++) {
        const Axis *axis = &index->axes[i];
        int line = (int)lrint(across(index, axis, column, row));
        int first = axis->first[line], end = axis->first[line + 1];
        double here = along(axis, column, row);
        int ahead = first_ahead(axis->all, first, end, here);
        for (int behind = 0; behind < 2; behind++) {
            if (ahead - behind < first || ahead - behind >= end)
                continue;
            Landfall landfall = axis->all[ahead - behind];
            double length_m = (fabs(landfall.along - here) - 0.5) * index->pixel_m +
                              (landfall.is_outside ? beyond_mask_m : 0);
            double *longest_m = &fetch_m[i + behind * AXES];
            *longest_m = length_m > *longest_m ? length_m : *longest_m;
            runs_off |= landfall.is_outside;
        }
    }
    return runs_off;
}
