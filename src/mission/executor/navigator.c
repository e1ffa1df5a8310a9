#include "mission/executor/navigator.h"

static Status init(Navigator *navigator, const Graph *graph, const Policy *policy, Error *error) {
    TRY(problem_init(&navigator->problem, graph, error));
    TRY(follower_init(&navigator->follower, &navigator->problem, policy, error));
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
    follower_free(&navigator->follower);
    problem_free(&navigator->problem);
    free(navigator);
}

void navigator_restart(Navigator *navigator) {
    problem_first_state(&navigator->problem, &navigator->state);
    navigator->bookmark = (Bookmark){0};
}
