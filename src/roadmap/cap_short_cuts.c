#include "roadmap/prune.h"

/* Ways round that are longer than this are not told apart. */
static const double longest_way_round_m = 2000;

typedef struct {
    int pinch;
    double spared; /* pixels */
} Worth;

static int compare_worth(const void *one, const void *other) {
    const Worth *a = one, *b = other;
    return a->spared != b->spared ? (a->spared < b->spared ? 1 : -1) : a->pinch - b->pinch;
}

/* Between two bodies there is no safe way round, and the smaller one's width stands in for it. */
static bool measure(const Network *network, const Pinch *pinch, double *spared) {
    const Waters *waters = network->waters;
    int one = waters->body_of[pinch->ends[0]], other = waters->body_of[pinch->ends[1]];
    if (one != other) {
        *spared = sqrt(
            fmin(waters->bodies.items[one].cell_count, waters->bodies.items[other].cell_count));
        return true;
    }
    FloodRules rules = {CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN, .goals = &pinch->ends[1],
                        .goal_count = 1};
    rules.limit = (int)fmin(pixels_in(waters, longest_way_round_m) * STEP_STRAIGHT, FLOOD_NO_LIMIT);
    if (!flood_from(network->flood, pinch->ends[0], &rules))
        return false;
    *spared = fmin(flood_cost(network->flood, pinch->ends[1]), rules.limit) / STEP_STRAIGHT -
              pixels_in(waters, pinch->length_m);
    return true;
}

bool cap_short_cuts(const Network *network, const Pinches *pinches, PinchUse *uses,
                    int *unweighed) {
    int count = count_undecided(pinches, uses), most = network->waters->options.most_short_cuts;
    *unweighed = count > most ? count - most : 0;
    if (count <= most)
        return true;
    Worth *worths = NEW(Worth, count);
    bool done = worths;
    for (int i = 0, measured = 0; done && i < pinches->list.count; i++)
        if (uses[i].role == ROLE_UNDECIDED) {
            worths[measured].pinch = i;
            done = measure(network, &pinches->list.items[i], &worths[measured++].spared);
        }
    if (done) {
        qsort(worths, count, sizeof *worths, compare_worth);
        for (int i = most; i < count; i++)
            uses[worths[i].pinch].role = ROLE_USELESS;
    }
    free(worths);
    return done;
}
