/* The planners on one instance, within its budgets of time and memory.
 *
 * They are evaluated together, which shares work. If that fails they are taken one by one, so that
 * the failure is put down to the planner that caused it and the others keep their results.
 * PCCTP_BUG is no planner's failure, and every function here passes it on. */
#pragma once

#include "pipeline/settings/settings.h"
#include "store/lake_record.h"

/* Set the first two fields and zero the rest. */
typedef struct {
    const Settings *settings; /* run.planners are those to evaluate */
    StringList columns;       /* the names of all the planners that the results will hold */
    bool wary;                /* this lake has killed a worker: try each planner in a child first */
    double deadline;          /* on clock_seconds, or 0 */
    Lineup *lineup;
} InstanceRunner;

/* For one worker, with room for the planner whose limit is highest. */
int runner_memory_budget_mib(const Settings *settings);

/* True on a signal, and once the clock has run out. */
Stop runner_stop(InstanceRunner *runner);

/* Starts an instance's time budget. A process that ignores runner_stop for long after the end of
 * the budget dies of SIGALRM. */
void runner_start_clock(InstanceRunner *runner);
void runner_stop_clock(InstanceRunner *runner);

/* Adds the planners' outcomes to the instance, which has a graph and may have earlier outcomes. If
 * nothing at all can be said of the graph, the instance is failed. */
Status runner_evaluate(InstanceRunner *runner, LakeRecord *record, InstanceRecord *instance,
                       Error *error);

/* Records why an instance failed, unless a signal stopped it: that is passed on. */
Status runner_fail_instance(const InstanceRunner *runner, LakeRecord *record,
                            InstanceRecord *instance, const char *reason, Status status,
                            Error *error);

void runner_close(InstanceRunner *runner);

/* Gives the instance its graph, and fills in what its row says of it. */
void instance_take_graph(InstanceRecord *instance, Graph *graph);
