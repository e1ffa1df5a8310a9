/* A run's results, arranged for comparing planners. */
#pragma once

#include "pipeline/report/sample.h"
#include "pipeline/settings/report_options.h"
#include "store/funnel.h"
#include "store/results.h"

enum { NO_PLANNER = -1, PAPER_MOST_EDGES = 9 };

/* Rows of the results' instances, in their order. */
typedef ARRAY(const InstanceRow *) InstanceList;

typedef struct {
    Results *results;
    const ReportOptions *options;
    const char *inputs; /* "real lake outlines, simulated imagery" */
    StringList planners;
    int pcctp, tsp; /* places in `planners`, or NO_PLANNER */
    /* The kept instances. Where pcctp ran out of time or memory, its cost depends on the machine
     * and is only an upper bound, so those instances enter no statistic of regret. */
    InstanceList compared, unproven;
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

/* The instances whose number of targets, windy edges or stochastic edges is in a range. */
typedef enum { BY_TARGETS, BY_WINDY_EDGES, BY_STOCHASTIC_EDGES } Grouping;

typedef struct {
    Grouping by;
    int least, most;
} Group;

#define EVERY_INSTANCE ((Group){BY_TARGETS, 0, 1 << 30})

/* "targets", "windy_edges", "stochastic_edges". */
extern const char *const grouping_names[];

int group_size(Group group, const InstanceList *instances);

/* Steps through the groups that a figure shows, empty ones included; there is at least one.
 * `for (Group group = study_first_group(study, by); group.least >= 0; study_next_group(...))` */
Group study_first_group(const Study *study, Grouping by);
void study_next_group(const Study *study, Group *group);

/* A number for one planner on one instance. NaN where the planner failed or is NO_PLANNER. */
typedef double Measure(const Study *study, const InstanceRow *instance, int planner);

Measure measure_regret_m, measure_seconds;
/* How much less the planner drives than tsp; exactly 0 if the two tie. */
Measure measure_saving_m, measure_saving_percent;

/* Costs within a millionth of each other tie. */
bool costs_tie(double a_m, double b_m);

/* Fills study->sample from the group's compared instances, and describes it. */
Description study_measure(const Study *study, Group group, Measure *measure, int planner);

/* As study_measure, with the unproven instances too. */
Description study_measure_kept(const Study *study, Group group, Measure *measure, int planner);
