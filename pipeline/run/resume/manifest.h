/* Decides whether a run may resume. The manifest is the run's header: the settings and inputs that
 * it is made from, which must be those that the folder's work was made from. */
#pragma once

#include "pipeline/run/resume/folder.h"
#include "pipeline/run/resume/survey.h"
#include "pipeline/settings/settings.h"
#include "store/results.h"

/* The name among a header's inputs of the one that a retry may find mended. */
#define IMAGERY_INPUT "imagery"

/* The name in the provenance of the MASK_METHOD that the run began with. 0.1.0 gave none. */
#define MASK_METHOD_FACT "mask method"

/* Begins the names in the provenance of what `evaluate` took over. */
#define EARLIER_RUN "earlier run: "

/* The first stage that an input, by its name in a header, can change. */
RunStage input_stage(const char *name);

/* Adds the planners' names to the header's, and the files that they are made of to its inputs. */
Status manifest_add_planners(const Settings *settings, Survey *survey, Error *error);

/* Adds the settings and the provenance to a header that has everything else. */
Status manifest_complete(const Settings *settings, const char *mpi_version, Survey *survey,
                         Error *error);

/* The header of the run in the folder. `*manifest` is NULL if none was begun there. */
Status manifest_open(const Folder *folder, Results **manifest, Error *error);

/* Likewise, where there must be one. */
Status manifest_require(const Folder *folder, Results **manifest, Error *error);

/* Whether the run has nothing left to do or to say: its report is written, no retry has begun, and
 * no lake met a bug. */
bool manifest_is_settled(const Folder *folder, const Results *manifest);

/* Fails, naming the difference, if the survey's run would give other results than the planned one.
 * A retry may find the imagery mended. */
Status manifest_check(const Folder *folder, const RunHeader *planned, bool retry, Survey *survey,
                      Error *error);

/* Gives the survey the planned run's provenance, and adds what is different this time. */
Status manifest_inherit(const RunHeader *planned, Survey *survey, Error *error);

/* Writes the folder's first manifest, unless another part of an array has just done so. */
Status manifest_propose(const Folder *folder, const RunHeader *header, Error *error);
Status manifest_write(const Folder *folder, const RunHeader *header, Error *error);

/* Whether two headers are of one run, or of two that began with the same settings and inputs. */
bool manifest_is_same_run(const RunHeader *a, const RunHeader *b);
