/* Linked around policy_certify: a search whose policy costs more than FAULTY_ABOVE_M claims to have
 * proved a metre too much, and the real check catches it. */
#include <stdlib.h>

#include "graph/policy.h"

__typeof__(policy_certify) real_certify __asm__("__real_policy_certify");
__typeof__(policy_certify) faulty_certify __asm__("__wrap_policy_certify");

Status faulty_certify(Policy *policy, double lower_bound_m, bool optimal, Error *error) {
    const char *above_m = getenv("FAULTY_ABOVE_M");
    if (above_m && policy->expected_cost_m > strtod(above_m, NULL))
        lower_bound_m = policy->expected_cost_m + 1;
    return real_certify(policy, lower_bound_m, optimal, error);
}
