#include "mission/next/retrace.h"

static bool is_subset(const uint64_t *part, const uint64_t *whole, int words) {
    for (int i = 0; i < words; i++)
        if (part[i] & ~whole[i])
            return false;
    return true;
}

bool plan_retrace(const Plan *plan, int node, const Sightings *sightings, EdgeSet *assumed_open) {
    const Problem *problem = plan_problem(plan);
    Navigator *navigator = plan->navigator;
    TargetSet visited = {0}, wanted = sightings->visited;
    visit_site(problem, &wanted, node);
    *assumed_open = (EdgeSet){0};
    navigator_restart(navigator);
    while (is_subset(visited.words, wanted.words, TARGET_WORDS)) {
        const State *state = navigator_believed(navigator);
        if (state->node == node && is_subset(wanted.words, visited.words, TARGET_WORDS) &&
            is_subset(sightings->open.words, state->known.open.words, problem->edge_words) &&
            is_subset(sightings->blocked.words, state->known.blocked.words, problem->edge_words))
            return true;
        int edge = navigator_next_edge(navigator);
        if (edge == NO_EDGE)
            break;
        bool blocked = plan_edge_is_blocked(plan, edge, &sightings->blocked);
        if (!blocked && state_is_ambiguous(problem, state, edge) &&
            !edges_has(&sightings->open, problem->stochastic_of[edge]))
            bits_add(assumed_open->words, problem->stochastic_of[edge]);
        navigator_move(navigator, edge, blocked);
        visit_site(problem, &visited, navigator_believed(navigator)->node);
    }
    *assumed_open = (EdgeSet){0};
    return false;
}
