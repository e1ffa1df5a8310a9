/* Tries, from each anchor, every route over undecided pinch points of which no part can be driven
 * as cheaply on safe water. There are few, since most fail at their second pinch point. */
#include "roadmap/prune.h"

#include "base/all_pairs.h"

/* Past this many steps from one anchor, every pinch point that a bound cannot rule out is kept. */
enum { MOST_STEPS = 20000 };

typedef struct {
    int from, to; /* places */
    double length_m;
    PinchUse *use;
} Crossing;

typedef struct {
    int place;
    double driven_m;
    PinchUse *use; /* of the pinch point crossed to get here, or NULL */
} Visit;

typedef struct {
    const Network *network;
    int anchor_count, place_count;
    double saving_m;
    ARRAY(Crossing) crossings; /* each pinch point in both directions */
    double *hopeful_m;         /* between every two places, with all of those open */
    double *budget_m; /* by place: arriving with this much driven, no anchor is worth going on to */
    Visit *route;     /* the anchor, then both ends of each pinch point crossed */
    int visit_count, steps;
} Search;

static bool list_crossings(Search *search, const Pinches *pinches, PinchUse *uses) {
    for (int i = 0; i < pinches->list.count; i++)
        for (int side = 0; side < 2 && uses[i].role == ROLE_UNDECIDED; side++)
            if (!ARRAY_PUSH(&search->crossings,
                            (Crossing){uses[i].places[side], uses[i].places[!side],
                                       pinches->list.items[i].length_m, &uses[i]}))
                return false;
    return true;
}

static void find_hopeful_distances(Search *search) {
    int count = search->place_count;
    double *table = search->hopeful_m;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            table[a * count + b] = network_distance_m(search->network, a, b);
    for (int i = 0; i < search->crossings.count; i++) {
        const Crossing *crossing = &search->crossings.items[i];
        double *known = &table[crossing->from * count + crossing->to];
        *known = fmin(*known, crossing->length_m);
    }
    all_pairs_shorten(table, (size_t)count);
}

/* A route is found from its earlier anchor. */
static void set_budgets(Search *search, int anchor) {
    for (int place = 0; place < search->place_count; place++) {
        search->budget_m[place] = 0;
        for (int goal = anchor + 1; goal < search->anchor_count; goal++) {
            double safe_m = network_distance_m(search->network, anchor, goal);
            double rest_m = search->hopeful_m[place * search->place_count + goal];
            if (isfinite(safe_m))
                search->budget_m[place] =
                    fmax(search->budget_m[place], safe_m - search->saving_m - rest_m);
        }
    }
}

/* Whether arriving so beats the safe way from each of the route's first `count` visits. */
static bool beats_safe_ways(const Search *search, int count, int place, double driven_m) {
    for (int i = count - 1; i >= 0; i--) {
        const Visit *visit = &search->route[i];
        if (!(driven_m - visit->driven_m + search->saving_m <
              network_distance_m(search->network, visit->place, place)))
            return false;
    }
    return true;
}

static void keep_route_if_it_ends(Search *search) {
    Visit last = search->route[search->visit_count - 1];
    int anchor = search->route[0].place;
    for (int goal = anchor + 1; goal < search->anchor_count; goal++) {
        double driven_m = last.driven_m + network_distance_m(search->network, last.place, goal);
        if (isfinite(network_distance_m(search->network, anchor, goal)) &&
            beats_safe_ways(search, search->visit_count - 1, goal, driven_m)) {
            for (int i = 2; i < search->visit_count; i += 2)
                search->route[i].use->role = ROLE_SHORT_CUT;
            return;
        }
    }
}

static void extend_route(Search *search) {
    int count = search->visit_count;
    Visit last = search->route[count - 1];
    for (int i = 0; i < search->crossings.count && search->steps < MOST_STEPS; i++) {
        const Crossing *crossing = &search->crossings.items[i];
        double near_m =
            last.driven_m + network_distance_m(search->network, last.place, crossing->from);
        double far_m = near_m + crossing->length_m;
        search->route[count] = (Visit){crossing->from, near_m, NULL};
        if (far_m >= search->budget_m[crossing->to] ||
            !beats_safe_ways(search, count + 1, crossing->to, far_m) ||
            !beats_safe_ways(search, count - 1, crossing->from, near_m))
            continue;
        search->route[count + 1] = (Visit){crossing->to, far_m, crossing->use};
        search->visit_count = count + 2;
        search->steps++;
        keep_route_if_it_ends(search);
        extend_route(search);
    }
    search->visit_count = count;
}

static void search_from(Search *search, int anchor) {
    set_budgets(search, anchor);
    search->route[0] = (Visit){anchor, 0, NULL};
    search->visit_count = 1;
    search->steps = 0;
    extend_route(search);
    for (int i = 0; search->steps == MOST_STEPS && i < search->crossings.count; i++) {
        const Crossing *crossing = &search->crossings.items[i];
        double near_m = search->hopeful_m[anchor * search->place_count + crossing->from];
        if (near_m + crossing->length_m < search->budget_m[crossing->to])
            crossing->use->role = ROLE_SHORT_CUT;
    }
}

bool find_short_cuts(const Network *network, int anchor_count, const Pinches *pinches,
                     PinchUse *uses) {
    int count = network->places.count;
    Search search = {network, anchor_count, count, network->waters->options.least_saving_m,
                     .hopeful_m = NEW(double, count *count), .budget_m = NEW(double, count),
                     /* No place is the far end of two crossings of one route. */
                     .route = NEW(Visit, 2 * count + 2)};
    bool done = search.hopeful_m && search.budget_m && search.route &&
                list_crossings(&search, pinches, uses);
    if (done && search.crossings.count > 0) {
        find_hopeful_distances(&search);
        for (int anchor = 0; anchor < anchor_count; anchor++)
            search_from(&search, anchor);
        for (int i = 0; i < pinches->list.count; i++)
            if (uses[i].role == ROLE_UNDECIDED)
                uses[i].role = ROLE_USELESS;
    }
    free(search.crossings.items);
    free(search.hopeful_m);
    free(search.budget_m);
    free(search.route);
    return done;
}
