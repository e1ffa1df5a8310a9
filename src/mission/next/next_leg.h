/* The next leg for a crew that is already out, wherever it is and whatever it has found. */
#pragma once

#include "mission/next/joining.h"

/* All zeros is safe to free. */
typedef struct {
    Joining joining;
    Course course; /* the whole leg, from the boat on */
    double length_m;
    double p_blocked; /* of its attempt, given all that is known; NaN once the model is void */
    bool on_course;   /* the policy itself comes here with these sightings */
    int plan_leg;     /* the policy's leg that this is, or the rest of; or POLICY_FALLBACK */
    bool surprised;
    EdgeSet assumed_open; /* tried on the policy's way here, and not among the sightings */
    TargetSet given_up;
} NextLeg;

/* Where following the policy leads to the same place, sites and edges, the leg is the executor's.
 * Anywhere else it is the fallback's. It ends at the first edge that is in doubt, or at home.
 * `position` counts only if `node` is NO_NODE. Free the leg whatever the result. */
Status next_leg_find(const Mission *mission, int node, Point position, const Sightings *sightings,
                     NextLeg *next, Error *error);
void next_leg_free(NextLeg *next);
