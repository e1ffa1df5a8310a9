/* With half of its toll on every ambiguous edge (hindsight_bound.c), a mission costs on average at
 * least the shortest tour of the targets that its world lets it reach. So the targets are put in
 * order, surest first, and the tour of each beginning of that list counts with the chance that all
 * of it, but not the next, can be reached.
 *
 * That holds within each state of the causes, so its mean over them is a bound too. Where they are
 * too many, an edge counts at its least chance for the tours, and at its greatest for the reach. */
#include "search/first_bound.h"

#include "graph/causes.h"
#include "graph/world_model.h"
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

/* `problem` has the least chances, and `worst` the greatest. */
static Status bound_independent(const Problem *problem, const Problem *worst, Work work,
                                double *bound_m, Error *error) {
    Bounding bounding = {.work = work};
    problem_first_state(problem, &bounding.first);
    TRY(reach_of_targets(worst, &bounding.reach, error));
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

/* All zeros is safe to free. */
typedef struct {
    Graph graph;
    Problem problem;
} Extreme;

static Status make_extreme(const Problem *problem, const Belief *belief, int side, Extreme *extreme,
                           Error *error) {
    TRY(graph_view_independent(problem->graph, &extreme->graph, error));
    for (int i = 0; i < problem->stochastic_count; i++) {
        double range[2];
        if (!problem->causes.of[i])
            continue;
        world_p_blocked_range(&problem->causes, belief->possible, problem->causes.of[i], range);
        extreme->graph.edges.items[problem->stochastic[i].edge].p_blocked = range[side];
    }
    return problem_init(&extreme->problem, &extreme->graph, error);
}

static Status bound_scenario(const Problem *problem, const Belief *belief, Work work,
                             double *bound_m, Error *error) {
    Extreme extremes[2] = {0};
    Status status = PCCTP_OK;
    for (int side = 0; side < 2 && status == PCCTP_OK; side++)
        status = make_extreme(problem, belief, side, &extremes[side], error);
    if (status == PCCTP_OK)
        status =
            bound_independent(&extremes[0].problem, &extremes[1].problem, work, bound_m, error);
    for (int side = 0; side < 2; side++) {
        problem_spend(problem, 50 * problem->graph->edges.count +
                                   (status == PCCTP_OK ? *extremes[side].problem.work : 0));
        problem_free(&extremes[side].problem);
        free(extremes[side].graph.edges.items);
    }
    return status;
}

/* Goes through the states of each cause from `cause` on, as far as the work allows. */
static Status average_over_causes(const Problem *problem, const Belief *belief, int cause,
                                  Work work, double *bound_m, Error *error) {
    const Causes *causes = &problem->causes;
    if (cause == causes->count)
        return bound_scenario(problem, belief, work, bound_m, error);
    Work stops = problem->target_count + 1;
    Work least_work =
        20000 + (100 + 2 * stops) * problem->graph->edges.count + FEWEST_ROUNDS * stops * stops;
    int count = belief_count_possible(causes, belief, cause);
    if (count > 1 && count * least_work > work)
        return average_over_causes(problem, belief, cause + 1, work, bound_m, error);
    *bound_m = 0;
    for (int state = causes->first_state[cause]; state < causes->first_state[cause + 1]; state++) {
        Belief told;
        double given_m;
        if (!bits_has(belief->possible, state))
            continue;
        belief_reveal(causes, belief, cause, state, &told);
        TRY(average_over_causes(problem, &told, cause + 1, work / count, &given_m, error));
        *bound_m += belief->weights[state] * given_m;
    }
    return PCCTP_OK;
}

Status first_bound_m(const Problem *problem, Work work, double *bound_m, Error *error) {
    if (problem->causes.count == 0)
        return bound_independent(problem, problem, work, bound_m, error);
    return average_over_causes(problem, problem->causes.prior, 0, work, bound_m, error);
}
