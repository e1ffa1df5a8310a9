/* Statistics of one value measured on many instances. What cannot be known is NaN. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Made once, then cleared and filled for each statistic, none of which can fail. */
typedef struct Sample Sample;

Status sample_create(int capacity, int resamples, Sample **sample, Error *error);
void sample_free(Sample *sample);

void sample_clear(Sample *sample);
/* A lake's values must be added one after another. NaN is ignored. */
void sample_add(Sample *sample, int lake, double value);

/* Quartiles interpolate linearly, and whiskers end at the last values within 1.5 interquartile
 * ranges of the box: the defaults of NumPy and Matplotlib. */
typedef struct {
    int count, lakes;
    double mean;
    double least, low_whisker, lower_quartile, median, upper_quartile, high_whisker, most;
    const double *sorted; /* valid until the sample is next described */
} Description;

Description sample_describe(Sample *sample);

typedef struct {
    double low, high;
} Interval;

/* A 95% percentile bootstrap interval of the mean. Instances on one lake share its shape, so
 * whole lakes are resampled; there must be at least two. The same sample gives the same interval.
 */
Interval sample_mean_interval(Sample *sample);

/* Likewise of the first sample's mean less the second's. If they are `paired`, a lake's number
 * means the same in both, and each resample takes the same lakes from both; else they are resampled
 * apart. */
Interval sample_difference_interval(Sample *first, Sample *second, bool paired);
