/* From a search, finished or not, to a complete policy. */
#pragma once

#include "graph/policy.h"
#include "search/search.h"
#include "tours/tour_finder.h"

/* An unfinished search is completed with `tsp`, and its guesses are kept only where they beat it,
 * as far as the budget allows comparing. The policy is then never worse than `tsp`. */
Status extract_policy(const Search *search, TourFinder *finder, Budget budget, Policy **policy,
                      Error *error);
