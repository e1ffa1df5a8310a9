/* A plan in words. Each function appends plain text, which is safe for a terminal. */
#pragma once

#include "mission/mission.h"

/* "840 m" or "12.35 km"; "45 s", "12 min" or "3 h 05 min"; "37%", and never 0% or 100% unless so.
 */
void describe_distance(double length_m, Text *out);
void describe_duration(double time_s, Text *out);
void describe_chance(double chance, Text *out);

/* People count legs from 1. */
static inline int leg_number(int leg) {
    return leg + 1;
}

/* "leg 2", or what to do since there is none. */
void describe_branch(const Plan *plan, int leg, Text *out);

/* "Visit A, B, then try P1", or "Visit A, then go home."; it leaves out the sites already `seen`.
 */
void describe_steps(const Plan *plan, const Course *course, TargetSet seen, Text *out);

/* " (37% blocked)" */
void describe_risk(double p_blocked, Text *out);

/* "Visit A, B, then try P1. Open: leg 2. Blocked: leg 5." */
void describe_leg(const Plan *plan, int leg, Text *out);

/* "pinch point", "wind" or "uncertain" */
const char *describe_edge_kind(const Edge *edge);

/* The expected, least and greatest distances; the name says if one is only that of a sample. */
enum { PLAN_DISTANCES = 3 };

typedef struct {
    const char *name;
    double length_m;
} NamedDistance;

NamedDistance describe_plan_distance(const Plan *plan, int which);

/* A line for each of those, and one for the chances of the sites, that rests on sampled worlds. */
void describe_distance_sampling(const Plan *plan, Text *out);
void describe_site_sampling(const Plan *plan, Text *out);

/* The whole summary, with at most `most_legs` of the decision list. */
void describe_mission(const Mission *mission, int most_legs, Text *out);
