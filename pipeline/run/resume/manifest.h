/* A run's header: what it is made from, and whether a folder's work was made from the same. */
#pragma once

#include "pipeline/run/compute/job.h"
#include "pipeline/run/resume/folder.h"
#include "store/results.h"

/* The name among a header's inputs of the one that a retry may find mended. */
#define IMAGERY_INPUT "imagery"

/* Adds the planners' names to the header's, and the files that they are made of to its inputs. */
Status plan_add_planners(const Settings *settings, Survey *survey, Error *error);

/* Adds the settings and the provenance to a header that has everything else. */
Status plan_complete(const Settings *settings, Survey *survey, Error *error);

/* The header of the run in the folder. `*plan` is NULL if none was begun there. */
Status plan_open(const Folder *folder, Results **plan, Error *error);

/* Likewise, where there must be one. */
Status plan_require(const Folder *folder, Results **plan, Error *error);

/* Fails, naming the difference, if the survey's run would give other results than the planned one.
 * A retry may find the imagery mended. */
Status plan_check(const Folder *folder, const RunHeader *planned, bool retry, Survey *survey,
                  Error *error);

/* Gives the survey the planned run's provenance, and adds what is different this time. */
Status plan_inherit(const RunHeader *planned, Survey *survey, Error *error);

/* Writes the folder's first plan, unless another part of an array has just done so. */
Status plan_propose(const Folder *folder, const RunHeader *header, Error *error);
Status plan_write(const Folder *folder, const RunHeader *header, Error *error);

/* Whether two headers are of one run, or of two that began with the same settings and inputs. */
bool plan_is_same_run(const RunHeader *a, const RunHeader *b);
