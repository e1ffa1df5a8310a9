/* With half of its toll on every ambiguous edge (hindsight_bound.c), a mission costs on average at
 * least the shortest tour of the targets that its world lets it reach. So the targets are put in
 * order, surest first, and the tour of each beginning of that list counts with the chance that all
 * of it, but not the next, can be reached. */
#include "search/first_bound.h"

#include "search/reach.h"
#include "tours/one_tree.h"
#include "tours/tour_finder.h"

enum { MOST_TOURS = 8, MOST_TARGETS_FOR_EXACT = 14, FEWEST_ROUNDS = 40, MOST_ROUNDS = 3000 };

static const double half_toll = 0.5;

typedef struct {
    TourFinder *finder;
    State first;
    Reach reach;
    double *distance_m;
    Work work;
} Bounding;

/* Of the first `count` targets of the list, with this share of the work. */
static double tour_bound_m(Bounding *bounding, int count, double share) {
    const Problem *problem = tour_finder_problem(bounding->finder);
    const Knowledge *known = &bounding->first.known;
    int nodes[MOST_TARGETS + 1] = {problem->graph->start}, stops = count + 1;
    TargetSet targets = {0};
    for (int i = 0; i < count; i++) {
        nodes[1 + i] = problem->targets[bounding->reach.targets[i]];
        bits_add(targets.words, bounding->reach.targets[i]);
    }
    if (tour_finder_style(bounding->finder).exact)
        return tour_length_m(bounding->finder, known, nodes[0], targets) * (1 - 1e-12);
    for (int a = 0; a < stops; a++) {
        const double *to_m =
            route_tree(tour_finder_routes(bounding->finder), known, nodes[a])->distance_m;
        for (int b = 0; b <= a; b++)
            bounding->distance_m[a * stops + b] = bounding->distance_m[b * stops + a] =
                to_m[nodes[b]];
    }
    double rounds =
        fmin(fmax(share * (double)bounding->work / (stops * stops), FEWEST_ROUNDS), MOST_ROUNDS);
    problem_spend(problem, (Work)rounds * stops * stops);
    return one_tree_bound_m(bounding->distance_m, stops, (int)rounds);
}

/* A beginning of the list that is too unlikely for a tour of its own counts with a shorter one. */
static double sum_tours(Bounding *bounding) {
    const Reach *reach = &bounding->reach;
    double bound_m = 0, p_counted = 0;
    for (int count = reach->count; count > 0; count--) {
        double chance = reach->p_all[count - 1] - p_counted;
        bool last_of_its_kind =
            count == 1 || reach->p_all[count - 2] - reach->p_all[count - 1] > 1e-4;
        if (chance > 1.0 / MOST_TOURS || (last_of_its_kind && chance > 0.01) || count == 1) {
            bound_m += chance * tour_bound_m(bounding, count, chance);
            p_counted += chance;
        }
    }
    return bound_m;
}

Status first_bound_m(const Problem *problem, Work work, double *bound_m, Error *error) {
    Bounding bounding = {.work = work};
    problem_first_state(problem, &bounding.first);
    TRY(reach_of_targets(problem, &bounding.reach, error));
    TourStyle style = {half_toll, problem->target_count <= MOST_TARGETS_FOR_EXACT};
    TRY(tour_finder_create(problem, style, &bounding.finder, error));
    int stops = problem->target_count + 1;
    bounding.distance_m = NEW(double, stops *stops);
    Status status = bounding.distance_m ? PCCTP_OK : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK)
        *bound_m = sum_tours(&bounding);
    free(bounding.distance_m);
    tour_finder_free(bounding.finder);
    return status;
}
