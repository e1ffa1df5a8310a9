#include "graph/policy.h"

Status policy_certify(Policy *policy, double lower_bound_m, bool optimal, Error *error) {
    double cost_m = policy->expected_cost_m;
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
    free(policy);
}
