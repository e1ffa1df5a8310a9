#include "search/lookahead.h"

typedef struct {
    Places places;
    Estimator estimator;
} Lookahead;

static Status next_edges(void *context, State state, EdgeList *edges, Error *error) {
    const Lookahead *lookahead = context;
    const Places *places = &lookahead->places;
    Action actions[MOST_ACTIONS];
    int count = places_actions(places, state, actions), best = 0;
    double best_m = INFINITY;
    for (int i = 0; i < count; i++) {
        double total_m = actions[i].cost_m;
        for (int outcome = 0; outcome < action_outcomes(actions[i]) && total_m < best_m;
             outcome++) {
            double rest_m;
            TRY(lookahead->estimator.cost_to_go_m(
                lookahead->estimator.context, places_outcome(places, state, actions[i], outcome),
                &rest_m, error));
            total_m += action_chance(actions[i], outcome) * rest_m;
        }
        best = total_m < best_m ? i : best;
        best_m = fmin(best_m, total_m);
    }
    return places_route(places, state, actions[best], edges) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status lookahead_policy(const Problem *problem, Estimator estimator, Stop stop, Policy **policy,
                        Error *error) {
    Lookahead lookahead = {.estimator = estimator};
    Status status = places_init(&lookahead.places, problem, error);
    if (status == PCCTP_OK)
        status = unfold_policy(problem, (Rule){next_edges, &lookahead}, stop, policy, error);
    places_free(&lookahead.places);
    return status;
}
