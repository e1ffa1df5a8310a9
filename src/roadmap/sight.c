#include "roadmap/sight.h"

#include <stddef.h>

#include "roadmap/line.h"

/* In pixels: enough that rounding cannot hide a corner that the line passes through. */
static const double touch = 1e-6;

typedef struct {
    const Mask *mask;
    double least_probability;
} Sight;

static bool is_wet_enough(void *context, int column, int row) {
    const Sight *sight = context;
    size_t pixel = (size_t)row * (size_t)sight->mask->grid.width + (size_t)column;
    return probability_reaches(sight->mask->probability[pixel], sight->least_probability);
}

bool line_stays_on_water(const Mask *mask, Point from, Point to, double least_probability) {
    Point a = spot_of_position(&mask->grid, from), b = spot_of_position(&mask->grid, to);
    return spot_is_inside(&mask->grid, a, 2 * touch) && spot_is_inside(&mask->grid, b, 2 * touch) &&
           line_visit(a, b, touch, is_wet_enough, &(Sight){mask, least_probability});
}
