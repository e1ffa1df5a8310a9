#pragma once

#include "base/option.h"

typedef enum { THRESHOLD_MIXTURE, THRESHOLD_FIXED } ThresholdMethod;
typedef enum { SCALE_AUTO, SCALE_FRACTION, SCALE_PERCENT } ProbabilityScale;

typedef struct {
    double pixel_m;
    double margin_m, band_m;
    IntList unseen_classes;
    double white_reflectance;
    double max_cloud;
    ThresholdMethod threshold;
    double fixed_ndwi;
    ProbabilityScale scale;
} MaskOptions;

extern const OptionSection mask_section;
