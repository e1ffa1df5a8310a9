#include "store/funnel.h"

#include <string.h>

static bool comes_before(ReasonCount a, ReasonCount b) {
    return a.count != b.count ? a.count > b.count : strcmp(a.reason, b.reason) < 0;
}

static Status count_reason(Funnel *funnel, ReasonCounts *counts, const char *reason, Error *error) {
    int at = 0;
    while (at < counts->count && strcmp(counts->items[at].reason, reason) != 0)
        at++;
    if (at == counts->count) {
        ReasonCount added = {arena_format(&funnel->arena, "%s", reason), 0};
        if (!added.reason || !ARRAY_PUSH(counts, added))
            return FAIL_NO_MEMORY(error);
    }
    ReasonCount counted = counts->items[at];
    counted.count++;
    for (; at > 0 && comes_before(counted, counts->items[at - 1]); at--)
        counts->items[at] = counts->items[at - 1];
    counts->items[at] = counted;
    return PCCTP_OK;
}

static Status count_fate(Funnel *funnel, FunnelStage *stage, Fate fate, const char *reason,
                         Error *error) {
    stage->total++;
    stage->by_fate[fate]++;
    return fate == FATE_KEPT ? PCCTP_OK
                             : count_reason(funnel, &stage->reasons[fate], reason, error);
}

Status funnel_add_lake(Funnel *funnel, const Tables *tables, int lake, Error *error) {
    const LakeRow *row = &tables->lakes.items[lake];
    funnel->retryable_lakes += row->retryable;
    TRY(count_fate(funnel, &funnel->lakes, row->fate, row->reason, error));
    for (int i = 0; i < row->instance_count; i++) {
        const InstanceRow *instance = &tables->instances.items[row->first_instance + i];
        TRY(count_fate(funnel, &funnel->instances, instance->fate, instance->reason, error));
        for (int j = 0; j < instance->outcome_count; j++) {
            const OutcomeRow *outcome = &tables->outcomes.items[instance->first_outcome + j];
            if (outcome->failure)
                TRY(count_reason(funnel, &funnel->planner_failures, outcome->planner, error));
        }
    }
    return PCCTP_OK;
}

Status funnel_add(Funnel *funnel, const Tables *tables, Error *error) {
    for (int lake = 0; lake < tables->lakes.count; lake++)
        TRY(funnel_add_lake(funnel, tables, lake, error));
    return PCCTP_OK;
}

void funnel_free(Funnel *funnel) {
    for (int fate = 0; fate < FATE_COUNT; fate++) {
        free(funnel->lakes.reasons[fate].items);
        free(funnel->instances.reasons[fate].items);
    }
    free(funnel->planner_failures.items);
    arena_free(&funnel->arena);
    *funnel = (Funnel){0};
}
