#include "search/solver.h"

#include "search/extract.h"
#include "search/unfold.h"

/* The rest of the time goes to making the most of an unfinished search. */
static const double share_for_searching = 0.85;

Status solve_problem(TourFinder *finder, const SolverOptions *options, Stop stop, Policy **policy,
                     long *expansions, Error *error) {
    const Problem *problem = tour_finder_problem(finder);
    Budget whole = budget_start(options, 1, stop);
    whole.bytes /= 4;
    *policy = NULL;
    Search search;
    double lower_m = 0;
    bool proven = false;
    Status status =
        search_init(&search, problem, budget_start(options, share_for_searching, stop), error);
    if (status == PCCTP_OK) {
        search_run(&search);
        lower_m = search.vertices.items[0].lower_m;
        status = extract_policy(&search, finder, whole, policy, error);
        proven = status == PCCTP_OK && search.vertices.items[0].solved;
    }
    *expansions = search.expansions;
    search_free(&search);
    if (status == PCCTP_NO_MEMORY)
        status = unfold_policy(problem, tsp_rule(finder), stop, policy, error);
    TRY(status);
    (*policy)->cut_short = !proven;
    return policy_certify(*policy, lower_m, proven, error);
}

Status solve_graph(const Graph *graph, const SolverOptions *options, Stop stop, Policy **policy,
                   Error *error) {
    Problem problem;
    TourFinder *finder = NULL;
    long expansions;
    *policy = NULL;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status = tour_finder_create(&problem, &finder, error);
    if (status == PCCTP_OK)
        status = solve_problem(finder, options, stop, policy, &expansions, error);
    tour_finder_free(finder);
    problem_free(&problem);
    if (status != PCCTP_OK) {
        policy_free(*policy);
        *policy = NULL;
    }
    return status;
}
