/* Two Gaussians fitted to a histogram of NDWI. */
#pragma once

#include <stdbool.h>

#include "water/ndwi.h"

typedef struct {
    double weight, mean, deviation;
} Gaussian;

typedef struct {
    Gaussian land, water; /* the lower mean and the higher */
} Mixture;

/* Expectation-maximisation on the sum of two histograms, each of which gives the first guess at
 * one Gaussian. False if either Gaussian is left with nothing. */
bool mixture_fit(const int likely_land[NDWI_BINS], const int likely_water[NDWI_BINS],
                 Mixture *mixture);

/* The first bin past the land's mean in which water is the likelier; -1 if there is none up to
 * the water's mean. */
int mixture_first_water_bin(const Mixture *mixture);
