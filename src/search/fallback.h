/* Chooses the rule that ends a policy's unlikely courses. */
#pragma once

#include "courses/follower.h"

/* Whether a rival is shown to be the better, beyond rounding and beyond most of the luck. */
bool expectation_beats(const Expectation *rival, const Expectation *holder);

/* Tries `tsp` and then more cautious tours, while the budget lasts, and keeps `tsp` unless another
 * beats it. Each is tried with this effort. Free the finder even after a failure. */
Status fallback_choose(const Problem *problem, const Budget *budget, Effort effort,
                       TourFinder **fallback, Error *error);
