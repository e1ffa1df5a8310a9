/* One entry of a list of planners: "LABEL=SPEC@ENDING@ENDING...", of which only SPEC is required.
 * An ending names a model, as "@forecast" does, or gives the planner a limit of its own, as in
 * "@work_limit=100". */
#pragma once

#include "courses/limits.h"
#include "planners/options.h"

/* The chances that a planner is given: the graph's own, those with the edges taken as independent,
 * or the graph's forecast. */
typedef enum { MODEL_TRUE, MODEL_INDEPENDENT, MODEL_FORECAST } PlannerModel;

typedef struct {
    const char *label; /* or NULL */
    const char *spec;
    const char *endings; /* as they were typed */
    PlannerModel model;
    /* The caller sets these two to the shared ones, and its endings are laid over them. */
    SolverOptions solver;
    PlannerOptions options;
    bool sets_solver, sets_options;
} PlannerEntry;

/* Starts nothing and loads nothing. The strings are kept in `arena`. */
Status planner_entry_parse(const char *text, PlannerEntry *entry, Arena *arena, Error *error);

/* The failure for a known planner with an unknown ending. */
Status planner_entry_refuse_ending(const char *ending, Error *error);
