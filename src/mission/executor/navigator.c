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

static bool is_surprised(const Navigator *navigator) {
    return navigator->recovery && navigator->recovery->surprised;
}

int navigator_next_edge(Navigator *navigator) {
    if (is_surprised(navigator))
        return recovery_next_edge(navigator->recovery, &navigator->bookmark.itinerary);
    return follower_next_edge(&navigator->follower, &navigator->state, &navigator->bookmark);
}

void navigator_move(Navigator *navigator, int edge, bool blocked) {
    bool was_surprised = is_surprised(navigator);
    if (navigator->recovery)
        recovery_move(navigator->recovery, &navigator->state, edge, blocked);
    else
        state_attempt(&navigator->problem, &navigator->state, edge, blocked);
    if (is_surprised(navigator) != was_surprised)
        navigator->bookmark = (Bookmark){.leg = POLICY_FALLBACK};
}
