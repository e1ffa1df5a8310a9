#pragma once

#include "graph/problem.h"

/* Finds the stochastic edges that the likeliest world blocks. Under causes that is proven only for
 * a few edges. With more it returns false, and gives the likeliest of the worlds that are each the
 * likeliest in some state of the causes. */
bool world_likeliest(const Problem *problem, EdgeSet *blocked);
