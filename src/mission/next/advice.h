/* The next leg in words. Each function appends plain text, which is safe for a terminal. */
#pragma once

#include "mission/next/next_leg.h"

/* A line for each thing that the leg rests on, or that the crew should beware of. */
void advise_on_situation(const Plan *plan, const NextLeg *next, Text *out);

/* "Visit A, B, then try W2 (37% blocked)." */
void advise_steps(const Plan *plan, const NextLeg *next, TargetSet visited, Text *out);

/* For each outcome of the leg's attempt, the command that gives the leg after it. Each begins with
 * `arguments`: the plan's folder, and the options that hold for the whole day. */
Status advise_commands(const Plan *plan, StringList arguments, const NextLeg *next,
                       const Sightings *sightings, Text *out, Error *error);
