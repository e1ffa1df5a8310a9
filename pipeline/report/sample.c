#include "pipeline/report/sample.h"

#include <limits.h>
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

static double resampled_mean(const LakeTotal *lakes, int lake_count, Random *random) {
    double sum = 0, count = 0;
    for (int drawn = 0; drawn < lake_count; drawn++) {
        const LakeTotal *lake = &lakes[random_below(random, lake_count)];
        sum += lake->sum;
        count += lake->count;
    }
    return sum / count;
}

static Interval middle_of(double *means, int count) {
    qsort(means, count, sizeof *means, ascending);
    return (Interval){quantile(means, count, 0.025), quantile(means, count, 0.975)};
}

Interval sample_mean_interval(Sample *sample) {
    if (sample->lake_count < 2)
        return (Interval){NAN, NAN};
    Random random = {seed_for(0, "bootstrap", 0)};
    for (int i = 0; i < sample->resamples; i++)
        sample->resampled_means[i] = resampled_mean(sample->lakes, sample->lake_count, &random);
    return middle_of(sample->resampled_means, sample->resamples);
}

static int by_lake(const void *a, const void *b) {
    return ((const LakeTotal *)a)->lake - ((const LakeTotal *)b)->lake;
}

/* Lists every lake of either sample in both `a` and `b`, empty where that sample lacks it. */
static int align_lakes(Sample *first, Sample *second, LakeTotal *a, LakeTotal *b) {
    qsort(first->lakes, first->lake_count, sizeof(LakeTotal), by_lake);
    qsort(second->lakes, second->lake_count, sizeof(LakeTotal), by_lake);
    int count = 0;
    for (int i = 0, j = 0; i < first->lake_count || j < second->lake_count; count++) {
        int left = i < first->lake_count ? first->lakes[i].lake : INT_MAX;
        int right = j < second->lake_count ? second->lakes[j].lake : INT_MAX;
        a[count] = left <= right ? first->lakes[i++] : (LakeTotal){0};
        b[count] = right <= left ? second->lakes[j++] : (LakeTotal){0};
    }
    return count;
}

Interval sample_difference_interval(Sample *first, Sample *second, bool paired) {
    if (first->lake_count < 2 || second->lake_count < 2)
        return (Interval){NAN, NAN};
    const LakeTotal *a = first->lakes, *b = second->lakes;
    int a_count = first->lake_count, b_count = second->lake_count, room = a_count + b_count;
    LakeTotal *aligned = paired ? NEW(LakeTotal, 2 * room) : NULL;
    if (paired && !aligned)
        return (Interval){NAN, NAN};
    if (paired) {
        a_count = b_count = align_lakes(first, second, aligned, aligned + room);
        a = aligned;
        b = aligned + room;
    }
    Random random = {seed_for(0, "bootstrap", 0)};
    int kept = 0;
    for (int i = 0; i < first->resamples; i++) {
        Random replay = random;
        double difference = resampled_mean(a, a_count, &random);
        difference -= resampled_mean(b, b_count, paired ? &replay : &random);
        if (!isnan(difference)) /* or one side drew only empty lakes */
            first->resampled_means[kept++] = difference;
    }
    free(aligned);
    return middle_of(first->resampled_means, kept);
}
