#include "mission/executor/navigator.h"

static Status init(Navigator *navigator, const Graph *graph, const Policy *policy, Error *error) {
    TRY(problem_init(&navigator->problem, graph, error));
    TRY(follower_init(&navigator->follower, &navigator->problem, policy, error));
    if (navigator->problem.causes.count > 0) {
        navigator->recovery = NEW(Recovery, 1);
        if (!navigator->recovery)
            return FAIL_NO_MEMORY(error);
        TRY(recovery_init(navigator->recovery, &navigator->problem, graph, SIZE_MAX, error));
    }
    navigator_restart(navigator);
    return PCCTP_OK;
}

Status navigator_create(const Graph *graph, const Policy *policy, Navigator **navigator,
                        Error *error) {
    *navigator = NEW(Navigator, 1);
    Status status = *navigator ? init(*navigator, graph, policy, error) : FAIL_NO_MEMORY(error);
    if (status != PCCTP_OK) {
        navigator_free(*navigator);
        *navigator = NULL;
    }
    return status;
}

void navigator_free(Navigator *navigator) {
    if (!navigator)
        return;
    if (navigator->recovery)
        recovery_free(navigator->recovery);
    free(navigator->recovery);
    follower_free(&navigator->follower);
    problem_free(&navigator->problem);
    free(navigator);
}

void navigator_restart(Navigator *navigator) {
    problem_first_state(&navigator->problem, &navigator->state);
    navigator->bookmark = (Bookmark){0};
    if (navigator->recovery)
        recovery_restart(navigator->recovery);
}

/* Returns whether the problem's model allows them all. */
static bool take_in(const Problem *problem, int node, const Sightings *sightings, State *state) {
    state->node = node;
    FOR_EACH_TARGET (target, sightings->visited)
        bits_remove(state->remaining.words, target);
    if (problem->target_at[node] != NO_TARGET)
        bits_remove(state->remaining.words, problem->target_at[node]);
    for (int index = 0; index < problem->stochastic_count; index++) {
        bool blocked = edges_has(&sightings->blocked, index);
        if (!blocked && !edges_has(&sightings->open, index))
            continue;
        if (!knowledge_has(&state->known, index))
            state_learn(problem, state, index, blocked);
        else if (edges_has(&state->known.blocked, index) != blocked)
            return false;
    }
    return true;
}

Status navigator_place(Navigator *navigator, int node, const Sightings *sightings, Error *error) {
    const Problem *problem = &navigator->problem;
    TourFinder **tours = &navigator->follower.tours;
    if (!*tours)
        TRY(tour_finder_create(problem, tour_style_optimistic(problem, SIZE_MAX), tours, error));
    navigator_restart(navigator);
    navigator->bookmark.leg = POLICY_FALLBACK;
    bool possible = take_in(problem, node, sightings, &navigator->state);
    Recovery *recovery = navigator->recovery;
    if (recovery) {
        take_in(&recovery->problem, node, sightings, &recovery->seen);
        recovery->surprised =
            !possible || !tour_exists(*tours, &navigator->state.known, node, (TargetSet){0});
    }
    return PCCTP_OK;
}

double navigator_tour_m(Navigator *navigator) {
    const State *state = navigator_believed(navigator);
    return tour_length_m(navigator_is_surprised(navigator) ? navigator->recovery->tours
                                                           : navigator->follower.tours,
                         &state->known, state->node, state->remaining);
}

int navigator_next_edge(Navigator *navigator) {
    if (navigator_is_surprised(navigator))
        return recovery_next_edge(navigator->recovery, &navigator->bookmark.itinerary);
    return follower_next_edge(&navigator->follower, &navigator->state, &navigator->bookmark);
}

void navigator_move(Navigator *navigator, int edge, bool blocked) {
    bool was_surprised = navigator_is_surprised(navigator);
    if (navigator->recovery)
        recovery_move(navigator->recovery, &navigator->state, edge, blocked);
    else
        state_attempt(&navigator->problem, &navigator->state, edge, blocked);
    if (navigator_is_surprised(navigator) != was_surprised)
        navigator->bookmark = (Bookmark){.leg = POLICY_FALLBACK};
}
