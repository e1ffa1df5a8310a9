#include "pipeline/report/sample.h"

#include <math.h>

#include "base/array.h"
#include "base/random.h"

typedef struct {
    double sum;
    int count, lake;
} LakeTotal;

struct Sample {
    double *values;
    int count;
    LakeTotal *lakes;
    int lake_count;
    double *resampled_means;
    int resamples;
};

Status sample_create(int capacity, int resamples, Sample **sample, Error *error) {
    Sample *made = NEW(Sample, 1);
    if (!made)
        return FAIL_NO_MEMORY(error);
    made->values = NEW(double, capacity);
    made->lakes = NEW(LakeTotal, capacity);
    made->resampled_means = NEW(double, resamples);
    made->resamples = resamples;
    if (!made->values || !made->lakes || !made->resampled_means) {
        sample_free(made);
        return FAIL_NO_MEMORY(error);
    }
    *sample = made;
    return PCCTP_OK;
}

void sample_free(Sample *sample) {
    if (!sample)
        return;
    free(sample->values);
    free(sample->lakes);
    free(sample->resampled_means);
    free(sample);
}

void sample_clear(Sample *sample) {
    sample->count = sample->lake_count = 0;
}

void sample_add(Sample *sample, int lake, double value) {
    if (isnan(value))
        return;
    sample->values[sample->count++] = value;
    if (sample->lake_count == 0 || sample->lakes[sample->lake_count - 1].lake != lake)
        sample->lakes[sample->lake_count++] = (LakeTotal){.lake = lake};
    LakeTotal *total = &sample->lakes[sample->lake_count - 1];
    total->sum += value;
    total->count++;
}

static int ascending(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

static double quantile(const double *sorted, int count, double share) {
    if (count == 0)
        return NAN;
    double place = share * (count - 1);
    int below = (int)place, above = below + 1 < count ? below + 1 : below;
    return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

Description sample_describe(Sample *sample) {
    double *sorted = sample->values;
    int count = sample->count;
    qsort(sorted, count, sizeof *sorted, ascending);
    Description box = {.count = count,
                       .lakes = sample->lake_count,
                       .least = quantile(sorted, count, 0),
                       .lower_quartile = quantile(sorted, count, 0.25),
                       .median = quantile(sorted, count, 0.5),
                       .upper_quartile = quantile(sorted, count, 0.75),
                       .most = quantile(sorted, count, 1),
                       .sorted = sorted};
    double sum = 0, reach = 1.5 * (box.upper_quartile - box.lower_quartile);
    box.low_whisker = box.lower_quartile;
    box.high_whisker = box.upper_quartile;
    for (int i = 0; i < count; i++) {
        sum += sorted[i];
        if (sorted[i] >= box.lower_quartile - reach && sorted[i] <= box.upper_quartile + reach) {
            box.low_whisker = fmin(box.low_whisker, sorted[i]);
            box.high_whisker = fmax(box.high_whisker, sorted[i]);
        }
    }
    box.mean = count > 0 ? sum / count : NAN;
    return box;
}

Interval sample_mean_interval(Sample *sample) {
    if (sample->lake_count < 2)
        return (Interval){NAN, NAN};
    double *means = sample->resampled_means;
    Random random = {seed_for(0, "bootstrap", 0)};
    for (int i = 0; i < sample->resamples; i++) {
        double sum = 0, count = 0;
        for (int drawn = 0; drawn < sample->lake_count; drawn++) {
            const LakeTotal *lake = &sample->lakes[random_below(&random, sample->lake_count)];
            sum += lake->sum;
            count += lake->count;
        }
        means[i] = sum / count;
    }
    qsort(means, sample->resamples, sizeof *means, ascending);
    return (Interval){quantile(means, sample->resamples, 0.025),
                      quantile(means, sample->resamples, 0.975)};
}
