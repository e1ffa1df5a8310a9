/* What `run` and `evaluate` differ in: where the lakes come from, and what is done to each. */
#pragma once

#include "pipeline/run/compute/instance_runner.h"
#include "pipeline/run/resume/folder.h"
#include "pipeline/run/resume/survey.h"

typedef struct Job Job;

typedef struct {
    Job **items;
    int count;
} JobList;

/* Each kind of job begins its own struct with this one. Only `survey` and `work` are required.
 */
struct Job {
    Settings *settings;

    /* On every rank, first: completes the settings, and names any earlier planners in the header.
     */
    Status (*prepare)(Job *job, Survey *survey, Error *error);

    /* On rank 0: lists the tasks, and fills in what the header says of the input. */
    Status (*survey)(Job *job, Stop stop, Survey *survey, Error *error);

    /* In a worker: fills a record that has its number and id. Whatever goes wrong with the lake
     * goes into the record. PCCTP_NO_MEMORY and PCCTP_BUG fail the whole lake, and any other
     * failure ends the run. */
    Status (*work)(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error);

    /* Frees what `survey` and `work` kept. Either may be called again afterwards. */
    void (*close)(Job *job);

    /* On rank 0, before any work: leaves in the folder, or in the tasks, what the workers would
     * each have to find out. */
    Status (*share)(Job *job, Survey *survey, Error *error);

    /* Frees what `prepare` kept. */
    void (*discard)(Job *job);

    const char *out;      /* the path of its folder */
    const char *variant;  /* its name within a sweep, or NULL */
    JobList siblings;     /* the jobs of that sweep, itself included */
    const Folder *folder; /* set by the driver */
    bool without_report;
    bool disposable; /* its results are only a log, so a finished run is done anew */
};

/* Makes a job of one kind from any settings, in zeroed memory of this size. */
typedef struct {
    size_t size;
    void (*init)(Job *job, Settings *settings, const void *context);
    const void *context;
} JobKind;

/* Records why a lake failed. PCCTP_STOPPED and PCCTP_BUG are not the lake's doing, and are passed
 * on. */
Status record_failure(LakeRecord *record, const char *reason, Status status, Error *error);
