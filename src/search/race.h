/* The searches of one solve. Each kind of bound gets a short turn, and the one that has proved the
 * most gets the rest. */
#pragma once

#include "search/search.h"

enum { RACE_SEARCHES = 2 };

/* All zeros is safe to free. */
typedef struct {
    Places places;
    Search searches[RACE_SEARCHES];
    Search *leader; /* NULL if the problem is too large to search */
    double lower_m;
    long expansions;
} Race;

/* Until a search is solved, the memory is full, or the budget is over. Running out of memory is no
 * failure. Free the race even after one. */
Status race_run(Race *race, const Problem *problem, Budget budget, Error *error);
void race_free(Race *race);
