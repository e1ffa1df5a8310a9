#include "pipeline/report/sample.h"

#include <limits.h>
#include <math.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/key_map.h"
#include "base/simd.h"

enum { RESAMPLES_AT_ONCE = 16 };

typedef struct {
    double sum, count;
    int64_t lake; /* wide, so that there is no padding to hash */
} LakeTotal;

struct Sample {
    double *values;
    int count;
    LakeTotal *lakes;
    int lake_count;
    double *resampled_means;
    int resamples;
    KeyMap places; /* in `intervals`, by the totals: several tables give the same mean */
    ARRAY(Interval) intervals;
};

Status sample_create(int capacity, int resamples, Sample **sample, Error *error) {
    Sample *made = NEW(Sample, 1);
    if (!made)
        return FAIL_NO_MEMORY(error);
    made->values = NEW(double, capacity);
    made->lakes = NEW(LakeTotal, capacity);
    made->resampled_means = NEW(double, resamples + RESAMPLES_AT_ONCE);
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
    key_map_free(&sample->places);
    free(sample->intervals.items);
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

static Interval middle_of(double *means, int count) {
    qsort(means, count, sizeof *means, ascending);
    return (Interval){quantile(means, count, 0.025), quantile(means, count, 0.975)};
}

/* All resamples take their lakes from one stream of random numbers: each takes `count` of them, the
 * first after `skipped`, and the next `spacing` further on. So several can be drawn side by side.
 */
typedef struct {
    const LakeTotal *lakes;
    int count, skipped, spacing;
} Draws;

/* `means` needs room for RESAMPLES_AT_ONCE more. */
SIMD_INLINE void resample(Draws draws, int resamples, double *means) {
    Random stream = random_after((Random){seed_for(0, "bootstrap", 0)}, (uint64_t)draws.skipped);
    for (int first = 0; first < resamples; first += RESAMPLES_AT_ONCE) {
        Random randoms[RESAMPLES_AT_ONCE];
        double totals[RESAMPLES_AT_ONCE][2] = {0};
        for (int i = 0; i < RESAMPLES_AT_ONCE; i++)
            randoms[i] = random_after(stream, (uint64_t)(first + i) * (uint64_t)draws.spacing);
        for (int drawn = 0; drawn < draws.count; drawn++) {
            int chosen[RESAMPLES_AT_ONCE];
#pragma omp simd
            for (int i = 0; i < RESAMPLES_AT_ONCE; i++)
                chosen[i] = random_below(&randoms[i], draws.count);
#pragma GCC unroll 16
            for (int i = 0; i < RESAMPLES_AT_ONCE; i++) {
                totals[i][0] += draws.lakes[chosen[i]].sum;
                totals[i][1] += draws.lakes[chosen[i]].count;
            }
        }
        for (int i = 0; i < RESAMPLES_AT_ONCE; i++)
            means[first + i] = totals[i][0] / totals[i][1];
    }
}

SIMD_VARIANTS(resample, (Draws draws, int resamples, double *means), (draws, resamples, means));

Interval sample_mean_interval(Sample *sample) {
    if (sample->lake_count < 2)
        return (Interval){NAN, NAN};
    size_t bytes = sizeof(LakeTotal) * (size_t)sample->lake_count;
    Key key = {hash_bytes(0, sample->lakes, bytes), hash_bytes(1, sample->lakes, bytes)};
    int place = key_map_find(&sample->places, key);
    if (place != KEY_ABSENT)
        return sample->intervals.items[place];
    double *means = sample->resampled_means;
    Draws draws = {sample->lakes, sample->lake_count, .spacing = sample->lake_count};
    resample_variants[simd_level()](draws, sample->resamples, means);
    Interval interval = middle_of(means, sample->resamples);
    if (ARRAY_PUSH(&sample->intervals, interval))
        key_map_put(&sample->places, key, sample->intervals.count - 1);
    return interval;
}

static int by_lake(const void *a, const void *b) {
    return (int)(((const LakeTotal *)a)->lake - ((const LakeTotal *)b)->lake);
}

/* Lists every lake of either sample in both `a` and `b`, empty where that sample lacks it. */
static int align_lakes(Sample *first, Sample *second, LakeTotal *a, LakeTotal *b) {
    qsort(first->lakes, first->lake_count, sizeof(LakeTotal), by_lake);
    qsort(second->lakes, second->lake_count, sizeof(LakeTotal), by_lake);
    int count = 0;
    for (int i = 0, j = 0; i < first->lake_count || j < second->lake_count; count++) {
        int64_t left = i < first->lake_count ? first->lakes[i].lake : INT_MAX;
        int64_t right = j < second->lake_count ? second->lakes[j].lake : INT_MAX;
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
    int skipped = paired ? 0 : a_count, spacing = skipped + b_count, kept = 0;
    int resamples = first->resamples < second->resamples ? first->resamples : second->resamples;
    SimdLevel level = simd_level();
    resample_variants[level]((Draws){a, a_count, 0, spacing}, resamples, first->resampled_means);
    resample_variants[level]((Draws){b, b_count, skipped, spacing}, resamples,
                             second->resampled_means);
    for (int i = 0; i < resamples; i++) {
        double difference = first->resampled_means[i] - second->resampled_means[i];
        if (!isnan(difference)) /* or one side drew only empty lakes */
            first->resampled_means[kept++] = difference;
    }
    free(aligned);
    return middle_of(first->resampled_means, kept);
}
