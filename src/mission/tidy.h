#pragma once

#include "mission/plan.h"

/* Makes the policy short to read, without changing any route. Legs from which the boat would go on
 * in the same way become one, whatever it has learnt before, and the likeliest come first. */
Status plan_tidy(Plan *plan, Error *error);
