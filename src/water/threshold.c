#include "water/threshold.h"

#include "water/mixture.h"

/* A mixture always gives two Gaussians, even for forest and town. They are water and land if: */
static const double least_gap_ndwi = 0.15;    /* their means are this far apart, */
static const double least_separation = 2;     /* and this many deviations (Ashman's D), */
static const double least_water_ndwi = -0.25; /* one could be water, algae and all, */
static const double most_land_ndwi = 0.1;     /* the other could be land, */
static const double least_agreement =
    0.25; /* and water is this much commoner inside the outline. */

/* Cloud, haze and ice are grey: they lie this close to an NDWI of 0. */
static const double grey_ndwi = 0.1;

static int count_between(const int histogram[CODES], int first, int end) {
    int count = 0;
    for (int bin = first; bin < end; bin++)
        count += histogram[bin];
    return count;
}

static double water_share(const int histogram[CODES], int first_water) {
    return (double)count_between(histogram, first_water, NDWI_BINS) /
           count_between(histogram, 0, NDWI_BINS);
}

static bool is_water_and_land(const Mixture *mixture) {
    Gaussian land = mixture->land, water = mixture->water;
    double gap = water.mean - land.mean;
    return gap >= least_gap_ndwi &&
           gap >= least_separation * hypot(land.deviation, water.deviation) / M_SQRT2 &&
           water.mean >= least_water_ndwi && land.mean <= most_land_ndwi;
}

static int fitted_bin(const int inside[CODES], const int around[CODES]) {
    Mixture mixture;
    if (!mixture_fit(around, inside, &mixture) || !is_water_and_land(&mixture))
        return -1;
    int bin = mixture_first_water_bin(&mixture);
    return bin >= 0 && water_share(inside, bin) - water_share(around, bin) >= least_agreement ? bin
                                                                                              : -1;
}

Threshold threshold_choose(const int inside[CODES], const int around[CODES],
                           const MaskOptions *options) {
    bool wants_mixture = options->threshold == THRESHOLD_MIXTURE;
    int bin = wants_mixture ? fitted_bin(inside, around) : -1;
    if (bin >= 0)
        return (Threshold){bin, NULL};

    int first = ndwi_edge(-grey_ndwi), end = ndwi_edge(grey_ndwi);
    int grey = count_between(inside, first, end) + count_between(around, first, end);
    if (2 * grey > count_between(inside, 0, NDWI_BINS) + count_between(around, 0, NDWI_BINS))
        return (Threshold){-1, "one mode, neither water nor land: cloud, haze or ice"};
    return (Threshold){ndwi_edge(options->fixed_ndwi),
                       wants_mixture ? "the mixture found no shore, so mask.fixed_ndwi was used"
                                     : NULL};
}
