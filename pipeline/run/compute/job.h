/* What `run` and `evaluate` differ in: where the lakes come from, and what is done to each. */
#pragma once

#include <limits.h>

#include "lakes/catalogue.h"
#include "pipeline/run/compute/instance_runner.h"

/* One lake to do. Plain bytes, since it travels between processes. */
typedef struct {
    int number;            /* its place in the input */
    double weight;         /* a guess at the work, in any unit */
    char id[NAME_MAX + 1]; /* of the lake, or the name of a graph file */
    LakeEntry entry;       /* where to find the outline, if it is needed */
} Task;

/* What a job finds when it looks over its input. All zeros is empty. */
typedef struct {
    RunHeader header;
    ARRAY(Task) tasks;
    Arena strings;
} Survey;

/* Each kind of job begins its own struct with this one. `prepare` and `close` may be NULL. */
typedef struct Job Job;
struct Job {
    Settings *settings;

    /* On every rank, first: completes the settings, and names any earlier planners in the header.
     */
    Status (*prepare)(Job *job, Survey *survey, Error *error);

    /* On rank 0: lists the tasks, and fills in what the header says of the input. */
    Status (*survey)(Job *job, Stop stop, Survey *survey, Error *error);

    /* In a worker: fills a record that has its number and id. Whatever goes wrong with the lake
     * goes into the record; a failure here ends the run. */
    Status (*work)(Job *job, const Task *task, Contest *contest, LakeRecord *record, Error *error);

    /* Frees what the others kept. */
    void (*close)(Job *job);

    bool without_report;
    bool disposable; /* its results are only a log, so a finished run is done anew */
};

Status survey_add_task(Survey *survey, const char *id, double weight, const LakeEntry *entry,
                       Error *error);

/* Notes a file's size and checksum among the inputs, as "kind: name of the file". */
Status survey_add_file(Survey *survey, const char *kind, const char *path, Error *error);

/* Notes the checksum of the tasks' ids, in their order, among the inputs. */
Status survey_add_task_list(Survey *survey, const char *name, Error *error);

void survey_free(Survey *survey);

/* Records why a lake failed, unless it was only stopped: that is passed on. */
Status record_failure(LakeRecord *record, const char *reason, Status status, Error *error);
