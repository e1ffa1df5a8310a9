#include "search/fallback.h"

/* Likeliest to win first. A caution of 1 pays for the failed attempts, and more for the way round.
 */
static const double cautions[] = {1.3, 2.2, 0.6, 4};

static const double share_for_polishing = 0.02;

/* Cautious tours change with every edge found open, which large tables are too slow for. */
enum { MOST_TARGETS_FOR_EXACT_CAUTION = 11, POLISHING_KICKS = 2000 };

bool expectation_beats(const Expectation *rival, const Expectation *holder) {
    return rival->mean_m + expectation_paired_error_m(rival, holder) < holder->mean_m * (1 - 1e-12);
}

typedef struct {
    const Problem *problem;
    const Budget *budget;
    Effort effort;
    TourFinder *best;
    Expectation best_cost;
} Choosing;

/* Takes over the finder. */
static Status try_tours(Choosing *choosing, TourFinder *tours, Error *error) {
    Follower follower = {choosing->problem, NULL, tours};
    Expectation cost;
    Status status =
        expect(choosing->problem, follower_agent(&follower), choosing->effort, NULL, &cost, error);
    if (status == PCCTP_OK && expectation_beats(&cost, &choosing->best_cost)) {
        follower.tours = choosing->best;
        choosing->best = tours;
        expectation_free(&choosing->best_cost);
        choosing->best_cost = cost;
    } else {
        expectation_free(&cost);
    }
    follower_free(&follower);
    return status;
}

static Status try_order(Choosing *choosing, const TargetOrder *order, Error *error) {
    TourFinder *tours;
    TRY(tour_finder_create(choosing->problem, tour_finder_style(choosing->best), &tours, error));
    tour_set_first_order(tours, order);
    return try_tours(choosing, tours, error);
}

/* Looks harder for a short first tour, and tries it in both directions. */
static Status polish(Choosing *choosing, Error *error) {
    const Problem *problem = choosing->problem;
    State first;
    problem_first_state(problem, &first);
    TargetOrder order = *tour_first_order(choosing->best), reversed = order;
    Work last_work =
        *problem->work + (Work)(share_for_polishing * (double)budget_worth(choosing->budget));
    for (int round = 0;
         round < order.count && *problem->work < last_work && !budget_is_over(choosing->budget);
         round++)
        tour_find(choosing->best, &first.known, first.node, first.remaining,
                  POLISHING_KICKS + round, &order);
    TRY(try_order(choosing, &order, error));
    for (int i = 0; i < order.count; i++)
        reversed.targets[i] = order.targets[order.count - 1 - i];
    return budget_is_over(choosing->budget) ? PCCTP_OK : try_order(choosing, &reversed, error);
}

static Status choose(Choosing *choosing, Error *error) {
    const Problem *problem = choosing->problem;
    /* A search and its policy may hold the rest of the memory. */
    TRY(tour_finder_create(problem, tour_style_optimistic(problem, choosing->budget->bytes / 4),
                           &choosing->best, error));
    if (budget_is_over(choosing->budget))
        return PCCTP_OK;
    Follower tsp = {problem, NULL, choosing->best};
    TRY(expect(problem, follower_agent(&tsp), choosing->effort, NULL, &choosing->best_cost, error));
    for (int i = 0; i < COUNT_OF(cautions) && problem->stochastic_count > 0 &&
                    !budget_is_over(choosing->budget);
         i++) {
        TourFinder *tours;
        TRY(tour_finder_create(
            problem,
            (TourStyle){cautions[i], problem->target_count <= MOST_TARGETS_FOR_EXACT_CAUTION},
            &tours, error));
        TRY(try_tours(choosing, tours, error));
    }
    bool finished = tour_finder_style(choosing->best).exact || budget_is_over(choosing->budget);
    return finished ? PCCTP_OK : polish(choosing, error);
}

Status fallback_choose(const Problem *problem, const Budget *budget, Effort effort,
                       TourFinder **fallback, Error *error) {
    Choosing choosing = {problem, budget, effort, .best = NULL};
    Status status = choose(&choosing, error);
    expectation_free(&choosing.best_cost);
    *fallback = choosing.best;
    return status;
}
