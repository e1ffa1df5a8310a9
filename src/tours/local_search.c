/* Short tours of many targets, by iterated local search: 2-opt and Or-opt moves over near
 * neighbours, and random exchanges of two short stretches to leave a local optimum.
 *
 * Stored policies replay this search, so its every choice is part of their format. */
#include "base/random.h"
#include "tours/tour_method.h"

enum {
    MOST_STOPS = MOST_TARGETS + 2,
    NEIGHBOURS = 10,
    LONGEST_MOVED = 3,      /* stops that one Or-opt move carries */
    LONGEST_EXCHANGED = 30, /* and that a kick does, in each of its two stretches */
};

/* Stop 0 is the boat and the last stop is home; both keep their places. */
typedef struct {
    uint8_t stop_at[MOST_STOPS], place_of[MOST_STOPS];
    double length_m;
} Walk;

typedef struct {
    const Problem *problem;
    RouteCache *routes;
    int count;
    double *distance_m; /* count by count */
    double least_gain_m;
    uint8_t neighbours[MOST_STOPS][NEIGHBOURS];
    int neighbour_count;
    Walk walk;
    /* Stops that may have an improving move. */
    uint8_t waiting[MOST_STOPS];
    bool is_waiting[MOST_STOPS];
    int waiting_count;
} LocalSearch;

static void release(void *own) {
    free(((LocalSearch *)own)->distance_m);
    free(own);
}

static void *create(const Problem *problem, RouteCache *routes) {
    LocalSearch *search = NEW(LocalSearch, 1);
    if (!search)
        return NULL;
    int most = problem->target_count + 2;
    *search = (LocalSearch){problem, routes, .distance_m = NEW(double, most *most)};
    if (search->distance_m)
        return search;
    release(search);
    return NULL;
}

static double between_m(const LocalSearch *search, int a, int b) {
    return search->distance_m[a * search->count + b];
}

static bool is_place(const LocalSearch *search, int place) {
    return place >= 0 && place < search->count;
}

static void wake(LocalSearch *search, int stop) {
    if (!search->is_waiting[stop])
        search->waiting[search->waiting_count++] = (uint8_t)stop;
    search->is_waiting[stop] = true;
}

/* Replaces the links that follow two places, by reversing what lies between them. */
static void relink(LocalSearch *search, int one, int other) {
    Walk *walk = &search->walk;
    int low = (one < other ? one : other) + 1, high = one < other ? other : one;
    if (low >= high)
        return;
    int before = walk->stop_at[low - 1], first = walk->stop_at[low];
    int last = walk->stop_at[high], after = walk->stop_at[high + 1];
    walk->length_m += between_m(search, before, last) + between_m(search, first, after) -
                      between_m(search, before, first) - between_m(search, last, after);
    wake(search, before);
    wake(search, first);
    wake(search, last);
    wake(search, after);
    for (; low < high; low++, high--) {
        uint8_t stop = walk->stop_at[low];
        walk->place_of[walk->stop_at[low] = walk->stop_at[high]] = (uint8_t)low;
        walk->place_of[walk->stop_at[high] = stop] = (uint8_t)high;
    }
}

/* Exchanges the stretch after place `a` up to `b` with the one after `b` up to `c`. Either may be
 * reversed on the way. */
static void exchange(LocalSearch *search, int a, int b, int c, bool reverse_first,
                     bool reverse_second) {
    if (!reverse_first)
        relink(search, a, b);
    if (!reverse_second)
        relink(search, b, c);
    relink(search, a, c);
}

/* Tries to replace the link from `stop` in the direction `step` by one to a nearer stop. */
static bool try_two_opt(LocalSearch *search, int stop, int step) {
    const Walk *walk = &search->walk;
    int place = walk->place_of[stop];
    if (!is_place(search, place + step))
        return false;
    int next = walk->stop_at[place + step];
    for (int i = 0; i < search->neighbour_count; i++) {
        int near = search->neighbours[stop][i], near_place = walk->place_of[near];
        double gain_m = between_m(search, stop, next) - between_m(search, stop, near);
        if (gain_m <= 0)
            break;
        if (!is_place(search, near_place + step))
            continue;
        int beyond = walk->stop_at[near_place + step];
        gain_m += between_m(search, near, beyond) - between_m(search, next, beyond);
        if (gain_m > search->least_gain_m) {
            relink(search, place - (step < 0), near_place - (step < 0));
            return true;
        }
    }
    return false;
}

/* Tries to move the stretch from `stop` to the place `far`, so that `stop` lies beside a neighbour.
 */
static bool try_or_opt(LocalSearch *search, int stop, int far) {
    const Walk *walk = &search->walk;
    int place = walk->place_of[stop], low = place < far ? place : far, high = place + far - low;
    if (low < 1 || high > search->count - 2)
        return false;
    const uint8_t *at = walk->stop_at;
    double freed_m = between_m(search, at[low - 1], at[low]) +
                     between_m(search, at[high], at[high + 1]) -
                     between_m(search, at[low - 1], at[high + 1]);
    for (int i = 0; i < search->neighbour_count; i++) {
        int near = search->neighbours[stop][i], near_place = walk->place_of[near];
        if (between_m(search, stop, near) >= freed_m)
            break;
        for (int link = near_place - 1; link <= near_place; link++) {
            if (link < 0 || link > search->count - 2 || (link >= low - 1 && link <= high))
                continue;
            bool after_near = link == near_place;
            int other = at[link + after_near];
            double gain_m = freed_m + between_m(search, near, other) -
                            between_m(search, stop, near) - between_m(search, at[far], other);
            if (gain_m <= search->least_gain_m)
                continue;
            bool reversed = after_near != (place == low);
            if (link > high)
                exchange(search, low - 1, high, link, reversed, false);
            else
                exchange(search, link, low - 1, high, false, reversed);
            return true;
        }
    }
    return false;
}

static bool improve_at(LocalSearch *search, int stop) {
    int place = search->walk.place_of[stop];
    if (try_two_opt(search, stop, 1) || try_two_opt(search, stop, -1) ||
        try_or_opt(search, stop, place))
        return true;
    for (int more = 1; more < LONGEST_MOVED; more++)
        if (try_or_opt(search, stop, place + more) || try_or_opt(search, stop, place - more))
            return true;
    return false;
}

static void descend(LocalSearch *search) {
    while (search->waiting_count > 0) {
        int stop = search->waiting[--search->waiting_count];
        search->is_waiting[stop] = false;
        if (improve_at(search, stop))
            wake(search, stop);
        problem_spend(search->problem, 90);
    }
}

static void kick(LocalSearch *search, Random *random) {
    int links = search->count - 1;
    int longest = (links - 1) / 2 < LONGEST_EXCHANGED ? (links - 1) / 2 : LONGEST_EXCHANGED;
    int first = 1 + random_below(random, longest);
    int second = 1 + random_below(random, longest);
    int a = random_below(random, links - first - second);
    exchange(search, a, a + first, a + first + second, false, false);
}

static void list_neighbours(LocalSearch *search, int stop) {
    const double *row_m = &search->distance_m[stop * search->count];
    uint8_t *nearest = search->neighbours[stop];
    /* Working outwards along the walk meets most of the nearest early, and so moves few. */
    for (int step = 1, listed = 0; step < search->count; step++) {
        int other = (stop + (step % 2 ? (step + 1) / 2 : search->count - step / 2)) % search->count;
        if (listed == NEIGHBOURS && row_m[other] >= row_m[nearest[NEIGHBOURS - 1]])
            continue;
        int at = listed < NEIGHBOURS ? listed++ : NEIGHBOURS - 1;
        for (; at > 0 && row_m[nearest[at - 1]] > row_m[other]; at--)
            nearest[at] = nearest[at - 1];
        nearest[at] = (uint8_t)other;
    }
}

/* The stops are numbered along the first guess. */
static void begin(LocalSearch *search, TourQuestion question, const TargetOrder *guess) {
    const Problem *problem = search->problem;
    int nodes[MOST_STOPS], count = search->count = guess->count + 2;
    nodes[0] = question.from;
    for (int i = 0; i < guess->count; i++)
        nodes[1 + i] = problem->targets[guess->targets[i]];
    nodes[count - 1] = problem->graph->start;
    search->walk.length_m = 0;
    for (int a = 0; a < count; a++) {
        const double *to_m =
            a > 0 ? route_tree(search->routes, question.known, nodes[a])->distance_m : NULL;
        for (int b = 0; b < a; b++)
            search->distance_m[a * count + b] = search->distance_m[b * count + a] = to_m[nodes[b]];
        search->distance_m[a * count + a] = 0;
        search->walk.stop_at[a] = search->walk.place_of[a] = (uint8_t)a;
        search->walk.length_m += a > 0 ? between_m(search, a - 1, a) : 0;
    }
    search->least_gain_m = 1e-12 * search->walk.length_m;
    search->neighbour_count = count - 1 < NEIGHBOURS ? count - 1 : NEIGHBOURS;
    for (int stop = 0; stop < count; stop++) {
        list_neighbours(search, stop);
        wake(search, stop);
    }
    problem_spend(problem, 3 * count * count + 100 * count);
}

/* The wanted targets: those of `order` as it has them, and then any others. */
static TargetOrder first_guess(const TargetOrder *order, TargetSet wanted) {
    TargetOrder guess = {0};
    for (int i = 0; i < order->count; i++) {
        if (targets_has(wanted, order->targets[i]))
            guess.targets[guess.count++] = order->targets[i];
        bits_remove(wanted.words, order->targets[i]);
    }
    FOR_EACH_TARGET (target, wanted)
        guess.targets[guess.count++] = (uint8_t)target;
    return guess;
}

static double find(void *own, TourQuestion question, int kicks, TargetOrder *order) {
    LocalSearch *search = own;
    TargetOrder guess = first_guess(order, question.targets);
    begin(search, question, &guess);
    descend(search);
    Walk best = search->walk, current = best;
    Random random = {(uint64_t)kicks};
    for (int i = 0; i < kicks && guess.count >= 3; i++) {
        kick(search, &random);
        descend(search);
        if (search->walk.length_m < best.length_m - search->least_gain_m)
            best = search->walk;
        /* Going on from a walk that is a little longer lets the search cross between deep optima.
         */
        if (search->walk.length_m < best.length_m * (1 + 1.0 / search->count))
            current = search->walk;
        search->walk = current;
        problem_spend(search->problem, 200);
    }
    double length_m = between_m(search, 0, best.stop_at[1]);
    order->count = guess.count;
    for (int i = 0; i < guess.count; i++) {
        order->targets[i] = guess.targets[best.stop_at[1 + i] - 1];
        length_m += between_m(search, best.stop_at[1 + i], best.stop_at[2 + i]);
    }
    return length_m;
}

const TourMethod local_search_tours = {create, release, find, NULL, NULL};
