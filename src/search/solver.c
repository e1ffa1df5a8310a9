/* A search that ends in a proof gives the policy. Failing that there are up to three candidates:
 * the search's choices, rollouts, and the fallback rule alone. They are tried on sampled worlds,
 * and the best is valued on others. */
#include "search/solver.h"

#include "courses/appraise.h"
#include "graph/world_model.h"
#include "search/fallback.h"
#include "search/first_bound.h"
#include "search/lookahead.h"
#include "search/race.h"

/* Shares of the whole budget: when searching and rollouts must end, and what the other steps take.
 * With too many targets to search, the referee needs more of what is left. */
static const double searching_ends = 0.88, rollouts_end = 0.82, rollouts_of_many_targets_end = 0.4;
static const double share_for_a_bound = 0.02, share_for_a_bound_alone = 0.08;
static const double share_for_choosing = 0.03, share_for_choosing_alone = 0.25;
static const double share_for_unfolding = 0.03, share_of_a_trial = 0.008;

/* The search's legs are listed down to this chance. */
static const double least_chance_searched = 2e-6;

/* Rollouts need this many missions to tell actions apart. */
enum { FEWEST_MISSIONS_FOR_ROLLOUTS = 20000 };

typedef struct {
    const Problem *problem;
    Budget budget;
    bool refereed;
    Race race;
    TourFinder *fallback;
    Policy *best;
    uint64_t trial_series; /* the worlds that compare candidates; no result comes from them */
    Error *error;
} Solving;

/* For unfolding, while a search holds most of the memory. */
static Budget until(const Solving *solving, double share) {
    Budget budget = budget_until(solving->budget, share);
    budget.bytes /= 4;
    return budget;
}

/* The same from now on, so that a step that ran over does not rob the next. */
static Budget for_share(const Solving *solving, double share) {
    return until(solving, budget_used(&solving->budget) + share);
}

static Effort effort_for_a_trial(const Solving *solving, double share) {
    return effort_within(solving->problem, &solving->budget, share, solving->trial_series);
}

static Status try_policy(Solving *solving, const Policy *policy, Expectation *cost) {
    *cost = (Expectation){.mean_m = policy->expected_cost_m};
    if (!isnan(cost->mean_m))
        return PCCTP_OK;
    return policy_expect(solving->problem, policy, effort_for_a_trial(solving, share_of_a_trial),
                         cost, solving->error);
}

/* Takes over the policy, and keeps it if it beats the best so far. */
static Status offer(Solving *solving, Policy *policy) {
    Expectation cost = {0}, best_cost = {0};
    Status status = try_policy(solving, solving->best, &best_cost);
    if (status == PCCTP_OK)
        status = try_policy(solving, policy, &cost);
    if (status == PCCTP_OK && expectation_beats(&cost, &best_cost)) {
        Policy *beaten = solving->best;
        solving->best = policy;
        policy = beaten;
    }
    policy_free(policy);
    expectation_free(&cost);
    expectation_free(&best_cost);
    return status;
}

/* Leaves `best` NULL if the optimal policy is too large for the limits. */
static Status unfold_proof(Solving *solving) {
    const Problem *problem = solving->problem;
    TourFinder *tours;
    TRY(tour_finder_create(problem, tour_style_optimistic(problem, 1 << 20), &tours,
                           solving->error));
    Status status = unfold_all(
        search_rule(solving->race.leader), tours,
        until(solving, fmax(budget_used(&solving->budget) + share_for_unfolding, searching_ends)),
        &solving->best, solving->error);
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
    const Problem *problem = solving->problem;
    Search *search = solving->race.leader;
    double share = search ? share_for_choosing : share_for_choosing_alone;
    Budget choosing = budget_until(solving->budget, budget_used(&solving->budget) + share);
    solving->trial_series = seed_for(world_series(problem, 0), "trials", 0);
    TRY(fallback_choose(problem, &choosing, effort_for_a_trial(solving, share / 8),
                        &solving->fallback, solving->error));
    TRY(unfold_fallback(solving->fallback, for_share(solving, share_of_a_trial), &solving->best,
                        solving->error));
    if (search) {
        Policy *policy;
        TRY(unfold_likely(search_rule(search), solving->fallback, least_chance_searched,
                          for_share(solving, share_for_unfolding), &policy, solving->error));
        TRY(offer(solving, policy));
    }
    race_free(&solving->race);
    TRY(offer_rollouts(solving));
    return policy_appraise(problem, solving->best, &solving->budget, solving->refereed,
                           solving->error);
}

static Status solve(Solving *solving) {
    Race *race = &solving->race;
    TRY(race_run(race, solving->problem, budget_until(solving->budget, searching_ends),
                 solving->error));
    if (race->leader && search_is_solved(race->leader))
        TRY(unfold_proof(solving));
    if (solving->best)
        return policy_certify(solving->best, race->lower_m, true, solving->error);
    if (stop_requested(solving->budget.stop))
        return FAIL(solving->error, PCCTP_STOPPED, "stopped");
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

static Status solve_within(const Problem *problem, Budget budget, bool refereed, Policy **policy,
                           long *expansions, Error *error) {
    Solving solving = {problem, budget, refereed, .error = error};
    Status status = solve(&solving);
    *expansions = solving.race.expansions;
    race_free(&solving.race);
    tour_finder_free(solving.fallback);
    if (status != PCCTP_OK)
        policy_free(solving.best);
    *policy = status == PCCTP_OK ? solving.best : NULL;
    return status;
}

Status solve_problem(const Problem *problem, Budget budget, Policy **policy, long *expansions,
                     Error *error) {
    return solve_within(problem, budget, true, policy, expansions, error);
}

Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error) {
    Problem problem;
    long expansions;
    *policy = NULL;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK) {
        Budget budget = budget_start(options, &problem, stop);
        status = solve_within(&problem, budget, false, policy, &expansions, error);
    }
    problem_free(&problem);
    return status;
}
