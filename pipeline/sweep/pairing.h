/* What two variants have in common, which decides how their difference may be resampled.
 *
 * The unit is always the lake. Where both variants ran on the same outlines, each resample takes
 * the same lakes on both sides, so that what a lake's shape does to both cancels. That is valid
 * whatever else differs, since lakes are independent of each other; but only with the same graphs
 * is the difference one between like and like. An id alone shows nothing: each seed generates its
 * own "generated-0001". */
#pragma once

#include "pipeline/report/study.h"
#include "pipeline/settings/settings.h"

typedef enum { PAIRED_BY_INSTANCE, PAIRED_BY_LAKE, UNPAIRED } Pairing;

extern const char *const pairing_names[];

typedef struct {
    const Settings *settings;
    Study study;
} FinishedVariant;

typedef struct {
    const FinishedVariant *variant, *base;
    Pairing closest; /* a planner's failures may make its own looser */
    int *lakes; /* for each of the variant's, its row in the base, or a number past those rows */
} Match;

/* Free the match whatever the result. */
Status match_variants(const FinishedVariant *variant, const FinishedVariant *base, Match *match,
                      Error *error);
void match_free(Match *match);

/* Of one planner, given by its place in each study. */
Pairing match_pairing(const Match *match, int planner, int base_planner);

typedef struct {
    double value;
    Interval interval;
} Estimate;

/* The variant's mean less the base's, each over its own instances. */
Estimate match_difference(const Match *match, Measure *measure, int planner, int base_planner);
