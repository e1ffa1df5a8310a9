/* What a run is made of: its lakes, and the checksums by which a resume knows its inputs again. */
#pragma once

#include <limits.h>

#include "lakes/catalogue.h"
#include "store/rows.h"

/* Where another variant of a sweep keeps a lake's mask. */
typedef struct {
    int sibling, lake; /* a place in Job.siblings, and a row of the file */
    char file[64];     /* within that job's folder; empty if the mask must be made */
} MaskPlace;

/* One lake to do. Plain bytes, since it travels between processes. */
typedef struct {
    int number;            /* its place in the input */
    double weight;         /* a guess at the work, in any unit */
    uint64_t position;     /* along a curve on which neighbours share imagery; else 0 */
    char id[NAME_MAX + 1]; /* of the lake, or the name of a graph file */
    LakeEntry entry;       /* where to find the outline, if it is needed */
    MaskPlace stored_mask;
} Task;

/* What a job finds when it looks over its input. All zeros is empty. */
typedef struct {
    RunHeader header;
    ARRAY(Task) tasks;
    Arena strings;
} Survey;

Status survey_add_task(Survey *survey, const char *id, double weight, const LakeEntry *entry,
                       Error *error);

/* Notes a file's size and checksum among the inputs, as "kind: name of the file". */
Status survey_add_file(Survey *survey, const char *kind, const char *path, Error *error);

/* Notes the checksum of the tasks' ids, in their order, among the inputs. */
Status survey_add_task_list(Survey *survey, const char *name, Error *error);

void survey_drop_tasks(Survey *survey);
void survey_free(Survey *survey);
