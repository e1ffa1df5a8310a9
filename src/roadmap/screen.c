/* A flood from each anchor, with every pinch point open, bounds from below any route from there to
 * a pinch point's ends. That is much cheaper than a flood from each end of each pinch point. */
#include "roadmap/prune.h"

/* An 8-connected path is at most this many times as long as the line that it follows. */
static const double most_stretch = 1.0824;
/* In pixels: a flood runs between the centres of pixels, and a smoothed path need not. */
static const double off_centre = 2;

/* The longest safe way from an anchor to another, which no short cut from it may exceed. */
static double longest_path_m(const Network *network, int anchor) {
    double longest_m = 0;
    for (int other = 0; other < network->places.count; other++) {
        double length_m = network_distance_m(network, anchor, other);
        if (isfinite(length_m) && length_m > longest_m)
            longest_m = length_m;
    }
    return longest_m;
}

/* Fills least_m[2 * pinch + side]. */
static bool bound_from(const Network *network, const Pinches *pinches, int anchor, float *least_m) {
    double longest = pixels_in(network->waters, longest_path_m(network, anchor));
    double pixel_m = network->waters->mask->grid.pixel_m;
    int open = CELL_CERTAIN | CELL_PINCH;
    FloodRules rules = {.onto = open, .through = open, .beside = open};
    rules.limit = (int)fmin((longest + off_centre) * most_stretch * STEP_STRAIGHT, FLOOD_NO_LIMIT);
    if (!flood_from(network->flood, network->places.items[anchor].cell, &rules))
        return false;
    for (int end = 0; end < 2 * pinches->list.count; end++) {
        int cost = flood_cost(network->flood, pinches->list.items[end / 2].ends[end % 2]);
        least_m[end] = (float)((cost / (most_stretch * STEP_STRAIGHT) - off_centre) * pixel_m);
    }
    return true;
}

static bool may_shorten(const Network *network, const Pinches *pinches, int pinch,
                        const float *least_m) {
    size_t row = 2 * (size_t)pinches->list.count;
    double extra_m = pinches->list.items[pinch].length_m + network->waters->options.least_saving_m;
    for (int from = 0; from < network->places.count; from++)
        for (int to = 0; to < network->places.count; to++) {
            double safe_m = network_distance_m(network, from, to);
            if (from != to && isfinite(safe_m) &&
                least_m[from * row + 2 * pinch] + extra_m + least_m[to * row + 2 * pinch + 1] <
                    safe_m)
                return true;
        }
    return false;
}

bool screen_short_cuts(const Network *network, const Pinches *pinches, PinchUse *uses) {
    int undecided = count_undecided(pinches, uses), anchor_count = network->places.count;
    if (2 * undecided <= anchor_count && undecided <= network->waters->options.most_short_cuts)
        return true;
    size_t row = 2 * (size_t)pinches->list.count;
    float *least_m = NEW(float, anchor_count *row);
    bool done = least_m;
    for (int anchor = 0; done && anchor < anchor_count; anchor++)
        done = bound_from(network, pinches, anchor, least_m + anchor * row);
    for (int i = 0; done && i < pinches->list.count; i++)
        if (uses[i].role == ROLE_UNDECIDED && !may_shorten(network, pinches, i, least_m))
            uses[i].role = ROLE_USELESS;
    free(least_m);
    return done;
}
