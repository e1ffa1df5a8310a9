/* From a search, finished or not, to a complete policy. */
#pragma once

#include "graph/chart.h"
#include "search/policy.h"
#include "search/search.h"

/* An unfinished search is completed with `tsp`, and its guesses are kept only where they beat it,
 * as far as the budget allows comparing. The policy is then never worse than `tsp`. */
Status extract_policy(const Search *search, Chart *chart, Budget budget, Policy **policy,
                      Error *error);
