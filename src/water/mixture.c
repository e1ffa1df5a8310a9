#include "water/mixture.h"

enum { MOST_ROUNDS = 200 };

/* No Gaussian may collapse onto one bin, such as the pile at NDWI 1 from clipped dark water. */
static const double least_deviation = 0.02;
static const double settled_ndwi = 1e-4;

typedef struct {
    double count, sum, sum_of_squares;
} Moments;

static void add(Moments *moments, int bin, double count) {
    double ndwi = ndwi_at(bin + 0.5);
    moments->count += count;
    moments->sum += count * ndwi;
    moments->sum_of_squares += count * ndwi * ndwi;
}

static Gaussian gaussian_of(Moments moments, double total) {
    double mean = moments.sum / moments.count;
    double variance = moments.sum_of_squares / moments.count - mean * mean;
    return (Gaussian){moments.count / total, mean,
                      sqrt(fmax(variance, least_deviation * least_deviation))};
}

/* log(water's density / land's), less the part that is the same in every bin. */
static double shape_odds(const Mixture *mixture, int bin) {
    double from_land = (ndwi_at(bin + 0.5) - mixture->land.mean) / mixture->land.deviation;
    double from_water = (ndwi_at(bin + 0.5) - mixture->water.mean) / mixture->water.deviation;
    return (from_land * from_land - from_water * from_water) / 2;
}

static double prior_odds(const Mixture *mixture) {
    return log(mixture->water.weight * mixture->land.deviation /
               (mixture->land.weight * mixture->water.deviation));
}

static double change(Gaussian a, Gaussian b) {
    return fabs(a.mean - b.mean) + fabs(a.deviation - b.deviation);
}

bool mixture_fit(const int likely_land[NDWI_BINS], const int likely_water[NDWI_BINS],
                 Mixture *mixture) {
    Moments land = {0}, water = {0};
    for (int bin = 0; bin < NDWI_BINS; bin++) {
        add(&land, bin, likely_land[bin]);
        add(&water, bin, likely_water[bin]);
    }
    double total = land.count + water.count;
    *mixture = (Mixture){0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (land.count < 1 || water.count < 1)
            return false;
        Mixture before = *mixture;
        *mixture = (Mixture){gaussian_of(land, total), gaussian_of(water, total)};
        if (change(before.land, mixture->land) + change(before.water, mixture->water) <
            settled_ndwi)
            break;
        land = water = (Moments){0};
        double prior = prior_odds(mixture);
        for (int bin = 0; bin < NDWI_BINS; bin++) {
            int count = likely_land[bin] + likely_water[bin];
            if (count == 0)
                continue;
            double land_share = 1 / (1 + exp(prior + shape_odds(mixture, bin)));
            add(&land, bin, count * land_share);
            add(&water, bin, count * (1 - land_share));
        }
    }
    if (mixture->land.mean > mixture->water.mean)
        *mixture = (Mixture){mixture->water, mixture->land};
    return true;
}

int mixture_first_water_bin(const Mixture *mixture) {
    double prior = prior_odds(mixture);
    int last = ndwi_edge(mixture->water.mean);
    for (int bin = ndwi_edge(mixture->land.mean); bin <= last && bin < NDWI_BINS; bin++)
        if (prior + shape_odds(mixture, bin) > 0)
            return bin;
    return -1;
}
