#include <pcctp/pcctp.h>

#include "api/arguments.h"
#include "mission/executor/navigator.h"
#include "json/policy_json.h"

struct pcctp_navigator {
    Navigator *inner;
    int edge; /* the next; the inner one may be asked only once for each move */
};

void pcctp_policy_free(Policy *policy) {
    policy_free(policy);
}

double pcctp_policy_expected_cost_m(const Policy *policy) {
    return policy->expected_cost_m;
}

double pcctp_policy_standard_error_m(const Policy *policy) {
    return policy->standard_error_m;
}

double pcctp_policy_lower_bound_m(const Policy *policy) {
    return policy->lower_bound_m;
}

int pcctp_policy_is_optimal(const Policy *policy) {
    return policy->optimal;
}

double pcctp_policy_gap(const Policy *policy) {
    return cost_gap(policy->expected_cost_m, policy->lower_bound_m);
}

Status pcctp_policy_write(const Graph *graph, const Policy *policy, const char *path,
                          Error *error) {
    REQUIRE_GIVEN(graph && policy && path, error);
    return policy_write(graph, policy, path, error);
}

Status pcctp_navigator_create(const Graph *graph, const Policy *policy, pcctp_navigator **navigator,
                              Error *error) {
    REQUIRE_FOR_RESULT(navigator, graph && policy, error);
    Navigator *inner;
    TRY(navigator_create(graph, policy, &inner, error));
    if (!(*navigator = NEW(pcctp_navigator, 1))) {
        navigator_free(inner);
        return FAIL_NO_MEMORY(error);
    }
    **navigator = (pcctp_navigator){inner, navigator_next_edge(inner)};
    return PCCTP_OK;
}

void pcctp_navigator_free(pcctp_navigator *navigator) {
    if (navigator)
        navigator_free(navigator->inner);
    free(navigator);
}

int pcctp_navigator_edge(const pcctp_navigator *navigator) {
    return navigator->edge;
}

Status pcctp_navigator_move(pcctp_navigator *navigator, int blocked, Error *error) {
    REQUIRE_GIVEN(navigator, error);
    Navigator *inner = navigator->inner;
    if (navigator->edge == NO_EDGE)
        return FAIL(error, PCCTP_BAD_USAGE, "the mission is over");
    /* An edge that was only inferred to be open may yet prove blocked. */
    const Problem *seen_in = inner->recovery ? &inner->recovery->problem : &inner->problem;
    if (blocked && !state_is_ambiguous(seen_in, navigator_seen(inner), navigator->edge))
        return FAIL(error, PCCTP_BAD_USAGE,
                    "edge %d is safe or was crossed, so it cannot be blocked", navigator->edge);
    navigator_move(inner, navigator->edge, blocked);
    navigator->edge = navigator_next_edge(inner);
    return PCCTP_OK;
}
