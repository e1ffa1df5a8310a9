/* A folder that `pcctp plan` wrote, for the commands that read one. */
#pragma once

#include "mission/plan.h"
#include "pipeline/settings/settings.h"
#include "water/mask.h"

/* All zeros is safe to free. */
typedef struct {
    Plan plan;
    Mask mask;
    Settings settings; /* those that it was made with */
} StoredPlan;

/* Free it whatever the result. */
Status stored_plan_read(const char *folder, StoredPlan *stored, Error *error);
void stored_plan_free(StoredPlan *stored);

/* Adds the edges of a list such as "P1,W2" or "none". Messages begin with the flag. */
Status parse_edge_labels(const Plan *plan, const char *flag, const char *list, EdgeSet *edges,
                         Error *error);
