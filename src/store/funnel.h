/* How many lakes and instances were kept, and why the others were not. With a RunHeader's counts of
 * features, this accounts for everything that a run read. */
#pragma once

#include "store/rows.h"

typedef struct {
    long total;
    long by_fate[FATE_COUNT];
    ReasonCounts reasons[FATE_COUNT]; /* the commonest first; none for FATE_KEPT */
} FunnelStage;

/* All zeros is empty. */
typedef struct {
    FunnelStage lakes, instances;
    long retryable_lakes;
    ReasonCounts planner_failures; /* failed outcomes, by the planner's name */
    Arena arena;
} Funnel;

Status funnel_add(Funnel *funnel, const Tables *tables, Error *error);

/* Adds one lake with its instances and outcomes. */
Status funnel_add_lake(Funnel *funnel, const Tables *tables, int lake, Error *error);

void funnel_free(Funnel *funnel);
