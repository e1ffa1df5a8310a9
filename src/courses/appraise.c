#include "courses/appraise.h"

#include "courses/unfold.h"
#include "graph/world_model.h"

Status policy_appraise(const Problem *problem, Policy *policy, const Budget *budget, bool rough,
                       Error *error) {
    if (!isnan(policy->expected_cost_m))
        return PCCTP_OK;
    uint64_t series = seed_for(world_series(problem, 0), "appraisal", 0);
    Effort effort = effort_for_a_result(problem, budget, series);
    if (rough)
        effort = (Effort){effort.exact_work / 8, 0, 2, series, effort.stop};
    Expectation cost;
    Status status = policy_expect(problem, policy, effort, &cost, error);
    policy->expected_cost_m = cost.mean_m;
    policy->standard_error_m = cost.standard_error_m;
    policy->sampled = cost.sampled;
    expectation_free(&cost);
    return status;
}

static Status as_before(void *follower, const State *state, Bookmark *bookmark, EdgeList *edges,
                        Error *error) {
    return ARRAY_PUSH(edges, follower_next_edge(follower, state, bookmark)) ? PCCTP_OK
                                                                            : FAIL_NO_MEMORY(error);
}

Status policy_extend(const Problem *problem, const Policy *policy, double least_chance,
                     Budget budget, Policy **extended, Error *error) {
    *extended = NULL;
    Follower follower;
    Status status = follower_init(&follower, problem, policy, error);
    if (status == PCCTP_OK)
        status = unfold_likely((Rule){as_before, &follower}, follower.tours, least_chance, budget,
                               extended, error);
    follower_free(&follower);
    return status;
}

static Status prune(Follower *follower, size_t bytes, Policy **pruned, Error *error) {
    const Problem *problem = follower->problem;
    const Policy *policy = follower->policy;
    if (!follower->tours)
        TRY(tour_finder_create(problem,
                               (TourStyle){policy->fallback.caution, policy->fallback.exact_tours},
                               &follower->tours, error));
    TRY(unfold_likely((Rule){as_before, follower}, follower->tours, 0, (Budget){.bytes = bytes},
                      pruned, error));
    Budget brief = budget_start(&(SolverOptions){.time_limit_s = 5, .memory_limit_mib = 128},
                                problem, (Stop){0});
    TRY(policy_appraise(problem, *pruned, &brief, false, error));
    (*pruned)->cut_short = true;
    return policy_certify(*pruned, policy->lower_bound_m, false, error);
}

Status policy_prune(const Graph *graph, const Policy *policy, size_t bytes, Policy **pruned,
                    Error *error) {
    *pruned = NULL;
    Problem problem;
    Follower follower = {0};
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status = follower_init(&follower, &problem, policy, error);
    if (status == PCCTP_OK)
        status = prune(&follower, bytes, pruned, error);
    follower_free(&follower);
    problem_free(&problem);
    if (status != PCCTP_OK) {
        policy_free(*pruned);
        *pruned = NULL;
    }
    return status;
}
