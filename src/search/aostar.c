#include "search/aostar.h"

#include "search/ao_dot.h"
#include "search/unfold.h"

static Status next_edges(void *context, State state, EdgeList *edges, Error *error) {
    AoTree *tree = context;
    int index = state_map_find(&tree->or_node_of, state);
    if (index == STATE_ABSENT || !tree->or_nodes.items[index].solved)
        return FAIL(error, PCCTP_BUG, "AO* has no plan for a state that its policy reaches");
    const AndNode *arc = &tree->and_nodes.items[tree->or_nodes.items[index].best_arc];
    return ao_tree_route(tree, state, arc, edges) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status search_and_unfold(AoTree *tree, TourFinder *finder, bool trusted, Policy **policy,
                                Error *error) {
    ao_tree_search(tree);
    OrNode root = tree->or_nodes.items[0];
    Rule rule = root.solved ? (Rule){next_edges, tree} : tsp_rule(finder);
    TRY(unfold_policy(tour_finder_problem(finder), rule, tree->budget.stop, policy, error));
    (*policy)->cut_short = !root.solved;
    return trusted ? policy_certify(*policy, root.cost_to_go_m, root.solved, error) : PCCTP_OK;
}

Status aostar_solve(TourFinder *finder, Heuristic heuristic, bool trusted, Budget budget,
                    Policy **policy, long *expansions, Error *error) {
    *policy = NULL;
    AoTree tree;
    Status status = ao_tree_init(&tree, tour_finder_problem(finder), heuristic, budget, error);
    if (status == PCCTP_OK)
        status = search_and_unfold(&tree, finder, trusted, policy, error);
    *expansions = tree.expansions;
    ao_tree_free(&tree);
    return status;
}

Status aostar_draw(const Graph *graph, const char *bound, const SolverOptions *options, Text *dot,
                   Error *error) {
    HeuristicMaker *make_heuristic;
    TRY(heuristic_find(bound, &make_heuristic, error));
    Budget half = budget_start(options, 1, (Stop){0});
    half.bytes /= 2;
    Heuristic heuristic = {0};
    AoTree tree = {0};
    Problem problem;
    TourFinder *finder = NULL;
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status = tour_finder_create(&problem, &finder, error);
    if (status == PCCTP_OK)
        status = make_heuristic(finder, half, &heuristic, error);
    if (status == PCCTP_OK)
        status = ao_tree_init(&tree, tour_finder_problem(finder), heuristic, half, error);
    if (status == PCCTP_OK) {
        ao_tree_search(&tree);
        ao_tree_write_dot(&tree, dot);
        status = text_status(dot, error);
    }
    ao_tree_free(&tree);
    heuristic_free(&heuristic);
    tour_finder_free(finder);
    problem_free(&problem);
    return status;
}
