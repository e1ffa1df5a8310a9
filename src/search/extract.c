#include "search/extract.h"

#include "search/unfold.h"

/* What to do at an unsolved vertex, and a cost that doing so cannot exceed. */
typedef struct {
    double upper_m;
    int choice; /* NO_CHOICE follows `tsp` */
    bool made;
} Decision;

typedef struct {
    const Search *search;
    Rule tsp;
    Unfolder *tsp_costs;
    Decision *decisions; /* by vertex; NULL after a finished search */
    Budget budget;
} Extraction;

static bool is_worth_comparing(const Search *search, const Vertex *vertex, int index) {
    const Choice *choice = &vertex->choices[index];
    bool solved = true;
    for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
        if (choice->child[outcome] == STATE_ABSENT)
            return false;
        solved &= search->vertices.items[choice->child[outcome]].solved;
    }
    return solved || index == vertex->best;
}

static Status decide(Extraction *extraction, int index, Error *error) {
    const Search *search = extraction->search;
    const Vertex *vertex = &search->vertices.items[index];
    Decision *decision = &extraction->decisions[index];
    if (decision->made)
        return PCCTP_OK;
    *decision = (Decision){vertex->lower_m, NO_CHOICE, true};
    if (vertex->solved)
        return PCCTP_OK;
    TRY(unfolder_cost(extraction->tsp_costs, vertex->state, &decision->upper_m, error));
    for (int i = 0; i < vertex->choice_count; i++) {
        const Choice *choice = &vertex->choices[i];
        if (!is_worth_comparing(search, vertex, i) ||
            budget_is_spent(&extraction->budget, unfolder_bytes(extraction->tsp_costs)))
            continue;
        double upper_m = choice->action.cost_m;
        for (int outcome = 0; outcome < action_outcomes(choice->action); outcome++) {
            TRY(decide(extraction, choice->child[outcome], error));
            upper_m += action_chance(choice->action, outcome) *
                       extraction->decisions[choice->child[outcome]].upper_m;
        }
        if (upper_m < decision->upper_m)
            *decision = (Decision){upper_m, i, true};
    }
    return PCCTP_OK;
}

static Status decide_from_first_state(Extraction *extraction, Error *error) {
    const Search *search = extraction->search;
    extraction->decisions = NEW(Decision, search->vertices.count);
    if (!extraction->decisions)
        return FAIL_NO_MEMORY(error);
    TRY(unfolder_create(search->places.problem, extraction->tsp, extraction->budget.stop,
                        &extraction->tsp_costs, error));
    Status status = decide(extraction, 0, error);
    unfolder_free(extraction->tsp_costs);
    return status;
}

/* Leaving `tsp` on the way can only help: it is left only for what is known to be no worse. */
static Status next_edges(void *context, State state, EdgeList *edges, Error *error) {
    const Extraction *extraction = context;
    const Search *search = extraction->search;
    int index = state_map_find(&search->vertex_of, state), choice = NO_CHOICE;
    if (index != STATE_ABSENT && search->vertices.items[index].solved)
        choice = search->vertices.items[index].best;
    else if (index != STATE_ABSENT && extraction->decisions && extraction->decisions[index].made)
        choice = extraction->decisions[index].choice;
    if (choice == NO_CHOICE)
        return extraction->tsp.next_edges(extraction->tsp.context, state, edges, error);
    Action action = search->vertices.items[index].choices[choice].action;
    return places_route(&search->places, state, action, edges) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status extract_policy(const Search *search, TourFinder *finder, Budget budget, Policy **policy,
                      Error *error) {
    Extraction extraction = {.search = search, .tsp = tsp_rule(finder), .budget = budget};
    Status status =
        search->vertices.items[0].solved ? PCCTP_OK : decide_from_first_state(&extraction, error);
    if (status == PCCTP_OK)
        status = unfold_policy(search->places.problem, (Rule){next_edges, &extraction}, budget.stop,
                               policy, error);
    free(extraction.decisions);
    return status;
}
