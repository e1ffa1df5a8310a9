/* A number of seeded trials of one plan, and what they come to. */
#pragma once

#include "mission/trial/trial.h"

typedef struct {
    uint64_t seed;
    bool world_is_given; /* otherwise each trial draws its own */
    EdgeSet blocked;
    int shown; /* the trial to keep a log of, from 0 */
} SeriesRequest;

typedef struct {
    const TrialSetup *setup;
    SeriesRequest request;
    TrialResult *results;
    int count;
    TrialLog log;
} Series;

/* Trial i depends only on the seed and i. Free the series whatever the result. */
Status series_run(const TrialSetup *setup, const SeriesRequest *request, Series *series,
                  Error *error);
void series_free(Series *series);

/* The edges that are truly blocked in one of its trials. */
void series_world(const Series *series, int trial, EdgeSet *blocked);

/* Lines of "name: finding", over all the trials and for the one that was logged. */
void series_describe(const Series *series, Text *out);
void series_describe_shown(const Series *series, Text *out);

void series_format_csv(const Series *series, Text *out);
