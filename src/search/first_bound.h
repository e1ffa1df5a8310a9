/* A lower bound on the whole mission that needs no search, for problems of any size. */
#pragma once

#include "courses/limits.h"

/* Takes about `work`, or some hundredths of a second if that is more. */
Status first_bound_m(const Problem *problem, Work work, double *bound_m, Error *error);
