#include "search/aostar.h"

#include "courses/appraise.h"
#include "search/ao_dot.h"

static const double searching_ends = 0.88, unfolding_ends = 0.92;

/* All zeros is safe to free. */
typedef struct {
    Places places;
    Heuristic heuristic;
    AoTree tree;
} AoSearch;

static Status search(AoSearch *ao, TourFinder *finder, HeuristicSource source, Budget budget,
                     Error *error) {
    const Problem *problem = tour_finder_problem(finder);
    budget.bytes /= 2;
    TRY(places_init(&ao->places, problem, error));
    /* Bounds rest on the finder's tours being the shortest, and the tree has a table as large. */
    TourStyle style = tour_finder_style(finder);
    if (!style.exact || tour_style_bytes(problem, style) > budget.bytes)
        return FAIL(error, PCCTP_OVER_LIMIT, "AO*'s tables of tours do not fit the memory limit");
    TRY(source.make(source.source, &ao->places, finder, budget, &ao->heuristic, error));
    TRY(ao_tree_init(&ao->tree, &ao->places, ao->heuristic, budget, error));
    ao_tree_search(&ao->tree);
    return PCCTP_OK;
}

static void ao_search_free(AoSearch *ao) {
    ao_tree_free(&ao->tree);
    heuristic_free(&ao->heuristic);
    places_free(&ao->places);
}

static Status next_edges(void *context, const State *wide, Bookmark *bookmark, EdgeList *edges,
                         Error *error) {
    (void)bookmark;
    AoTree *tree = context;
    SearchState state = places_narrow(tree->places, wide);
    int index = key_map_find(&tree->or_node_of, search_state_key(state));
    if (index == KEY_ABSENT || !tree->or_nodes.items[index].solved)
        return FAIL(error, PCCTP_BUG, "AO* has no plan for a state that its policy reaches");
    const AndNode *arc = &tree->and_nodes.items[tree->or_nodes.items[index].best_arc];
    return ao_tree_route(tree, state, arc, edges) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status aostar_solve(TourFinder *finder, HeuristicSource heuristic, Budget budget, Policy **policy,
                    long *expansions, Error *error) {
    *policy = NULL;
    AoSearch ao = {0};
    Budget unfolding = budget_until(budget, unfolding_ends);
    unfolding.bytes /= 4;
    Status status = search(&ao, finder, heuristic, budget_until(budget, searching_ends), error);
    OrNode root = status == PCCTP_OK ? ao.tree.or_nodes.items[0] : (OrNode){0};
    if (root.solved)
        status = unfold_all((Rule){next_edges, &ao.tree}, finder, unfolding, policy, error);
    *expansions = ao.tree.expansions;
    ao_search_free(&ao);
    TRY(status == PCCTP_OVER_LIMIT ? PCCTP_OK : status);
    if (!*policy) {
        TRY(unfold_fallback(finder, unfolding, policy, error));
        TRY(policy_appraise(tour_finder_problem(finder), *policy, &budget, true, error));
        (*policy)->cut_short = true;
    }
    return heuristic.trusted
               ? policy_certify(*policy, root.cost_to_go_m, !(*policy)->cut_short, error)
               : PCCTP_OK;
}

static Status make_by_name(const void *name, const Places *places, TourFinder *finder,
                           Budget budget, Heuristic *heuristic, Error *error) {
    HeuristicMaker *make;
    TRY(heuristic_find(name, &make, error));
    return make(places, finder, budget, heuristic, error);
}

Status aostar_draw(const Graph *graph, const char *bound, const SolverOptions *options, Text *dot,
                   Error *error) {
    Problem problem;
    TourFinder *finder = NULL;
    AoSearch ao = {0};
    Status status = problem_init(&problem, graph, error);
    if (status == PCCTP_OK)
        status =
            tour_finder_create(&problem, tour_style_optimistic(&problem, SIZE_MAX), &finder, error);
    if (status == PCCTP_OK)
        status = search(&ao, finder, (HeuristicSource){make_by_name, bound, true},
                        budget_start(options, &problem, (Stop){0}), error);
    if (status == PCCTP_OK) {
        ao_tree_write_dot(&ao.tree, dot);
        status = text_status(dot, error);
    }
    ao_search_free(&ao);
    tour_finder_free(finder);
    problem_free(&problem);
    return status;
}
