#include "search/policy.h"

void policy_free(Policy *policy) {
    if (!policy)
        return;
    free(policy->legs.items);
    free(policy->moves.items);
    free(policy);
}
