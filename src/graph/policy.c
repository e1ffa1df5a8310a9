#include "graph/policy.h"

bool policy_falls_back(const Policy *policy) {
    for (int i = 0; i < policy->legs.count; i++)
        if (policy->legs.items[i].if_open == POLICY_FALLBACK ||
            policy->legs.items[i].if_blocked == POLICY_FALLBACK)
            return true;
    return false;
}

Status policy_certify(Policy *policy, double lower_bound_m, bool optimal, Error *error) {
    double cost_m = policy->expected_cost_m;
    if (policy->sampled) {
        policy->lower_bound_m = lower_bound_m;
        return PCCTP_OK;
    }
    if (!costs_agree(cost_m, lower_bound_m) && (optimal || lower_bound_m > cost_m))
        return FAIL(error, PCCTP_BUG, "the search proved %.12g m, but its policy costs %.12g m",
                    lower_bound_m, cost_m);
    policy->optimal = optimal;
    policy->lower_bound_m = optimal ? cost_m : fmin(lower_bound_m, cost_m);
    return PCCTP_OK;
}

void policy_free(Policy *policy) {
    if (!policy)
        return;
    free(policy->legs.items);
    free(policy->moves.items);
    free(policy->fallback.order.items);
    free(policy);
}
