/* A run's results, arranged for comparing planners. */
#pragma once

#include "pipeline/report/sample.h"
#include "pipeline/settings/report_options.h"
#include "store/funnel.h"
#include "store/results.h"

enum { NO_PLANNER = -1, PAPER_MOST_EDGES = 9 };

/* Rows of the results' instances, in their order. */
typedef ARRAY(const InstanceRow *) InstanceList;

/* How many instances have no proven optimum, a sampled cost, and heuristic tours. */
typedef struct {
    int unproven, sampled, heuristic;
    int other_model; /* and how many have a planner on another model than the true one */
} Caveats;

typedef struct {
    Results *results;
    const ReportOptions *options;
    const char *inputs; /* "real lake outlines, simulated imagery" */
    StringList planners;
    int pcctp, tsp;        /* places in `planners`, or NO_PLANNER */
    InstanceList compared; /* every kept instance */
    Caveats caveats;
    int compared_lakes;
    Funnel funnel;
    Sample *sample; /* what was last measured */
} Study;

/* Close the study even if this fails. */
Status study_open(const char *folder, const ReportOptions *options, Study *study, Error *error);
void study_close(Study *study);

/* The place in `planners` of that name, or NO_PLANNER. */
int study_find_planner(const Study *study, const char *name);
const LakeRow *study_lake(const Study *study, const InstanceRow *instance);
const OutcomeRow *study_outcome(const Study *study, const InstanceRow *instance, int planner);

/* Whether some planner proved its policy the best. */
bool study_is_proven(const Study *study, const InstanceRow *instance);

/* Whether the regret is an estimate, and whether it rests on tours that are not proven shortest. */
bool regret_is_sampled(const InstanceRow *instance, const OutcomeRow *outcome);
bool regret_is_heuristic(const InstanceRow *instance, const OutcomeRow *outcome);

typedef enum { BY_TARGETS, BY_WINDY_EDGES, BY_STOCHASTIC_EDGES } Grouping;
typedef enum { PROVEN_OR_NOT, PROVEN, UNPROVEN } Proof;

/* The instances whose number of targets, windy edges or stochastic edges is in a range. */
typedef struct {
    Grouping by;
    int least, most;
    Proof proof;
} Group;

#define EVERY_INSTANCE_THAT_IS(proof) ((Group){BY_TARGETS, 0, 1 << 30, proof})
#define EVERY_INSTANCE EVERY_INSTANCE_THAT_IS(PROVEN_OR_NOT)

/* "targets", "windy_edges", "stochastic_edges". */
extern const char *const grouping_names[];

bool group_holds(const Study *study, Group group, const InstanceRow *instance);
int group_size(const Study *study, Group group);
Caveats group_caveats(const Study *study, Group group);

/* Steps through the groups that a figure shows, empty ones included; there is at least one. Each
 * is a single number, or a range where those would be too many.
 * `for (Group group = study_first_group(study, by); group.least >= 0; study_next_group(...))` */
Group study_first_group(const Study *study, Grouping by);
void study_next_group(const Study *study, Group *group);

/* A number for one planner on one instance. NaN where the planner failed or is NO_PLANNER. */
typedef double Measure(const Study *study, const InstanceRow *instance, int planner);

Measure measure_regret_m, measure_seconds;
/* How much less the planner drives than tsp; exactly 0 if the two tie. */
Measure measure_saving_m, measure_saving_percent;
/* Standard errors from the sampling of worlds; 0 where the number is exact. */
Measure measure_regret_error_m, measure_saving_error_m;
/* How much more it drives than the best proven bound, as a share of that; NaN without a bound. An
 * estimate may come out below 0. */
Measure measure_gap_percent;

/* Reachable targets that it does not visit, which only another model than the true one allows. */
Measure measure_missed_targets, measure_missed_error;

/* 1 if it drives less than tsp, -1 if more, and 0 for a tie or an estimated saving within two
 * standard errors of 0. */
Measure measure_win;

/* What to say beside pcctp's saving: "sampled", "heuristic tours", both, or "". */
const char *study_saving_basis(const Study *study, const InstanceRow *instance);

/* Costs within a millionth of each other tie. */
bool costs_tie(double a_m, double b_m);

/* Fills study->sample from the group's compared instances, and describes it. */
Description study_measure(const Study *study, Group group, Measure *measure, int planner);

/* The standard error that sampled worlds give the group's mean, from a measure of each instance's.
 */
double study_mean_error(const Study *study, Group group, Measure *error, int planner);
