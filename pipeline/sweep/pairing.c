#include "pipeline/sweep/pairing.h"

#include <math.h>
#include <string.h>

#include "pipeline/run/resume/manifest.h"
#include "pipeline/run/resume/stored_settings.h"

const char *const pairing_names[] = {"paired by instance", "paired by lake", "unpaired"};

/* On those that decide the lakes, and all else up to that stage. */
static bool inputs_agree(const RunHeader *a, const RunHeader *b, RunStage last) {
    const NamedValues *both[] = {&a->inputs, &b->inputs};
    for (int side = 0; side < COUNT_OF(both); side++)
        for (int i = 0; i < both[side]->count; i++) {
            const char *name = both[side]->items[i].name;
            if (input_stage(name) >= STAGE_LAKES && input_stage(name) <= last &&
                named_values_differ(both[0], both[1], name))
                return false;
        }
    return true;
}

static Pairing closest_pairing(const FinishedVariant *a, const FinishedVariant *b) {
    const RunHeader *first = &a->study.results->header, *second = &b->study.results->header;
    if (!inputs_agree(first, second, STAGE_LAKES) ||
        (first->generated_lakes && a->settings->run.seed != b->settings->run.seed))
        return UNPAIRED;
    bool same_graphs =
        settings_agree(a->settings, b->settings, STAGE_LAKES, STAGE_GRAPHS) &&
        inputs_agree(first, second, STAGE_GRAPHS) &&
        !named_values_differ(&first->provenance, &second->provenance, MASK_METHOD_FACT);
    return same_graphs ? PAIRED_BY_INSTANCE : PAIRED_BY_LAKE;
}

static int by_id(const void *first, const void *second) {
    return strcmp(((const LakeRow *)first)->id, ((const LakeRow *)second)->id);
}

Status match_variants(const FinishedVariant *variant, const FinishedVariant *base, Match *match,
                      Error *error) {
    const Tables *own = &variant->study.results->tables, *other = &base->study.results->tables;
    size_t count = (size_t)other->lakes.count;
    *match = (Match){variant, base, UNPAIRED, NEW(int, own->lakes.count)};
    LakeRow *sorted = NEW(LakeRow, count);
    if (!match->lakes || !sorted) {
        free(sorted);
        return FAIL_NO_MEMORY(error);
    }
    memcpy(sorted, other->lakes.items, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_id);
    bool share_an_id = false;
    for (int i = 0; i < own->lakes.count; i++) {
        const LakeRow *same = bsearch(&own->lakes.items[i], sorted, count, sizeof *sorted, by_id);
        match->lakes[i] = same ? same->number : other->lakes.count + i;
        share_an_id |= same != NULL;
    }
    free(sorted);
    match->closest = share_an_id ? closest_pairing(variant, base) : UNPAIRED;
    return PCCTP_OK;
}

void match_free(Match *match) {
    free(match->lakes);
    match->lakes = NULL;
}

Pairing match_pairing(const Match *match, int planner, int base_planner) {
    const Study *own = &match->variant->study, *base = &match->base->study;
    if (match->closest != PAIRED_BY_INSTANCE)
        return match->closest;
    bool same = own->compared.count == base->compared.count;
    bool has_savings = own->tsp != NO_PLANNER && base->tsp != NO_PLANNER;
    for (int i = 0; same && i < own->compared.count; i++) {
        const InstanceRow *a = own->compared.items[i], *b = base->compared.items[i];
        same = match->lakes[a->lake] == b->lake && a->index == b->index &&
               !study_outcome(own, a, planner)->failure ==
                   !study_outcome(base, b, base_planner)->failure &&
               (!has_savings || !study_outcome(own, a, own->tsp)->failure ==
                                    !study_outcome(base, b, base->tsp)->failure);
    }
    return same ? PAIRED_BY_INSTANCE : PAIRED_BY_LAKE;
}

Estimate match_difference(const Match *match, Measure *measure, int planner, int base_planner) {
    const Study *own = &match->variant->study, *base = &match->base->study;
    sample_clear(own->sample);
    for (int i = 0; i < own->compared.count; i++) {
        const InstanceRow *instance = own->compared.items[i];
        sample_add(own->sample, match->lakes[instance->lake], measure(own, instance, planner));
    }
    double mean = sample_describe(own->sample).mean;
    double base_mean = study_measure(base, EVERY_INSTANCE, measure, base_planner).mean;
    return (Estimate){mean - base_mean, sample_difference_interval(own->sample, base->sample,
                                                                   match->closest != UNPAIRED)};
}
