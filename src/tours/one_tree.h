/* A lower bound on the shortest tour (Held and Karp 1970), which is usually within 1% of it. */
#pragma once

#include "graph/problem.h"

/* `distance_m` is `count` by `count`, finite and symmetric. Takes `rounds` of O(count^2) each. */
double one_tree_bound_m(const double *distance_m, int count, int rounds);
