/* A search that ends in a proof gives the policy. Failing that there are up to three candidates:
 * the search's choices, rollouts, and the fallback rule alone. They are tried on sampled worlds,
 * and the best is valued on others. */
#include "search/solver.h"

#include "courses/appraise.h"
#include "search/fallback.h"
#include "search/first_bound.h"
#include "search/lookahead.h"
#include "search/race.h"

/* When each step must end, as shares of the whole budget. The referee gets what is left. */
static const double searching_ends = 0.88, choosing_ends = 0.92, unfolding_ends = 0.95;
/* With too many targets to search, the referee needs more. */
static const double rollouts_end = 0.82, rollouts_of_many_targets_end = 0.5;
static const double share_for_a_bound = 0.02, share_for_a_bound_alone = 0.1,
                    share_of_a_trial = 0.01;

/* Legs are listed down to these chances: where they add something, and where they only show what
 * the fallback would do anyway. */
static const double least_chance_searched = 2e-6, least_chance_shown = 1e-3;

/* Rollouts need this many missions to tell actions apart. */
enum { FEWEST_MISSIONS_FOR_ROLLOUTS = 20000 };

typedef struct {
    const Problem *problem;
    Budget budget;
    Budget appraising;
    Race race;
    TourFinder *fallback;
    Policy *best;
    Expectation best_cost;
    Error *error;
} Solving;

/* For unfolding, while a search holds most of the memory. */
static Budget until(const Solving *solving, double share) {
    Budget budget = budget_until(solving->budget, share);
    budget.bytes /= 4;
    return budget;
}

/* Takes over the policy, and keeps it if it beats the best so far. */
static Status offer(Solving *solving, Policy *policy) {
    Expectation cost = {.mean_m = policy->expected_cost_m};
    Status status = PCCTP_OK;
    if (isnan(cost.mean_m))
        status =
            policy_expect(solving->problem, policy,
                          effort_for_a_trial(solving->problem, &solving->budget, share_of_a_trial),
                          &cost, solving->error);
    if (status == PCCTP_OK && (!solving->best || expectation_beats(&cost, &solving->best_cost))) {
        Policy *beaten = solving->best;
        Expectation beaten_cost = solving->best_cost;
        solving->best = policy;
        solving->best_cost = cost;
        policy = beaten;
        cost = beaten_cost;
    }
    policy_free(policy);
    expectation_free(&cost);
    return status;
}

/* Leaves `best` NULL if the optimal policy is too large for the limits. */
static Status unfold_proof(Solving *solving) {
    const Problem *problem = solving->problem;
    TourFinder *tours;
    TRY(tour_finder_create(problem, tour_style_optimistic(problem, 1 << 20), &tours,
                           solving->error));
    Status status = unfold_all(search_rule(solving->race.leader), tours,
                               until(solving, choosing_ends), &solving->best, solving->error);
    tour_finder_free(tours);
    return status == PCCTP_OVER_LIMIT || status == PCCTP_NO_MEMORY ? PCCTP_OK : status;
}

static Status offer_rollouts(Solving *solving) {
    const Problem *problem = solving->problem;
    bool many = problem->target_count > MOST_SEARCHED_TARGETS;
    Budget budget = until(solving, many ? rollouts_of_many_targets_end : rollouts_end);
    double work_left = (1 - budget_used(&budget)) * (double)budget_worth(&budget);
    if (problem->stochastic_count == 0 ||
        work_left / (double)effort_of_a_mission(problem, budget.bytes) <
            FEWEST_MISSIONS_FOR_ROLLOUTS)
        return PCCTP_OK;
    Follower follower = {problem, NULL, solving->fallback};
    Policy *policy;
    TRY(lookahead_sampled_policy(solving->fallback, follower_agent(&follower), budget, &policy,
                                 solving->error));
    return offer(solving, policy);
}

static Status make_the_best_of_it(Solving *solving) {
    Budget choosing = budget_until(solving->budget, choosing_ends);
    TRY(fallback_choose(solving->problem, &choosing, solving->race.leader ? 0.005 : 0.025,
                        &solving->fallback, solving->error));
    Policy *policy;
    Budget brief =
        until(solving, fmin(budget_used(&solving->budget) + share_of_a_trial, unfolding_ends));
    TRY(unfold_likely(FALLBACK_ALONE, solving->fallback, least_chance_shown, brief, &policy,
                      solving->error));
    TRY(offer(solving, policy));
    if (solving->race.leader) {
        TRY(unfold_likely(search_rule(solving->race.leader), solving->fallback,
                          least_chance_searched, until(solving, unfolding_ends), &policy,
                          solving->error));
        TRY(offer(solving, policy));
    }
    race_free(&solving->race);
    TRY(offer_rollouts(solving));
    return policy_appraise(solving->problem, solving->best, &solving->appraising, solving->error);
}

static Status solve(Solving *solving) {
    Race *race = &solving->race;
    TRY(race_run(race, solving->problem, budget_until(solving->budget, searching_ends),
                 solving->error));
    if (race->leader && search_is_solved(race->leader))
        TRY(unfold_proof(solving));
    if (solving->best)
        return policy_certify(solving->best, race->lower_m, true, solving->error);
    double lower_m, share = race->leader ? share_for_a_bound : share_for_a_bound_alone;
    TRY(first_bound_m(solving->problem, (Work)(share * (double)budget_worth(&solving->budget)),
                      &lower_m, solving->error));
    lower_m = fmax(lower_m, race->lower_m);
    TRY(make_the_best_of_it(solving));
    Policy *policy = solving->best;
    bool proven = !policy->sampled && policy->expected_cost_m <= lower_m * (1 + 1e-10);
    policy->cut_short = !proven;
    return policy_certify(policy, lower_m, proven, solving->error);
}

static Status solve_within(const Problem *problem, Budget budget, Budget appraising,
                           Policy **policy, long *expansions, Error *error) {
    Solving solving = {problem, budget, appraising, .error = error};
    Status status = solve(&solving);
    *expansions = solving.race.expansions;
    race_free(&solving.race);
    tour_finder_free(solving.fallback);
    expectation_free(&solving.best_cost);
    if (status != PCCTP_OK)
        policy_free(solving.best);
    *policy = status == PCCTP_OK ? solving.best : NULL;
    return status;
}

Status solve_problem(const Problem *problem, Budget budget, Policy **policy, long *expansions,
                     Error *error) {
    return solve_within(problem, budget, budget_until(budget, 0.1), policy, expansions, error);
}

Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error) {
    Problem problem;
    long expansions;
    *policy = NULL;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK) {
        Budget budget = budget_start(options, &problem, stop);
        status = solve_within(&problem, budget, budget, policy, &expansions, error);
    }
    problem_free(&problem);
    return status;
}
