#include "search/lookahead.h"

#include "courses/appraise.h"
#include "search/places.h"

/* With more, the exact averages are hardly ever within reach. */
enum { MOST_EDGES_FOR_EXACT = 32 };

typedef struct {
    Places places;
    Estimator estimator;
} Lookahead;

static Status next_edges(void *context, const State *wide, Bookmark *bookmark, EdgeList *edges,
                         Error *error) {
    (void)bookmark;
    const Lookahead *lookahead = context;
    const Places *places = &lookahead->places;
    SearchState state = places_narrow(places, wide);
    Action actions[MOST_ACTIONS];
    int count = places_actions(places, state, actions), best = 0;
    double best_m = INFINITY;
    for (int i = 0; i < count; i++) {
        double total_m = actions[i].cost_m;
        for (int outcome = 0; outcome < action_outcomes(actions[i]) && total_m < best_m;
             outcome++) {
            State after;
            double rest_m;
            places_widen(places, places_outcome(places, state, actions[i], outcome), &after);
            TRY(lookahead->estimator.cost_to_go_m(lookahead->estimator.context, &after, &rest_m,
                                                  error));
            total_m += action_chance(actions[i], outcome) * rest_m;
        }
        best = total_m < best_m ? i : best;
        best_m = fmin(best_m, total_m);
    }
    return places_route(places, state, actions[best], edges) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status exact_policy(TourFinder *tours, Estimator exact, Budget budget, Policy **policy,
                           Error *error) {
    const Problem *problem = tour_finder_problem(tours);
    if (problem->stochastic_count > MOST_EDGES_FOR_EXACT || !tour_finder_style(tours).exact)
        return PCCTP_OVER_LIMIT;
    Lookahead lookahead = {.estimator = exact};
    Status status = places_init(&lookahead.places, problem, error);
    if (status == PCCTP_OK)
        status = unfold_all((Rule){next_edges, &lookahead}, tours, budget, policy, error);
    places_free(&lookahead.places);
    return status;
}

Status lookahead_policy(TourFinder *tours, Estimator exact, Agent agent, Budget budget,
                        Policy **policy, Error *error) {
    budget.bytes /= 4;
    Status status =
        exact_policy(tours, exact, budget_until(budget, LOOKAHEAD_EXACT_SHARE), policy, error);
    if (status != PCCTP_OVER_LIMIT)
        return status;
    TRY(lookahead_sampled_policy(tours, agent, budget_until(budget, 0.85), policy, error));
    (*policy)->cut_short = true;
    return policy_appraise(tour_finder_problem(tours), *policy, &budget, true, error);
}
