/* What each usable satellite pass saw of a mask's pixels, free of GDAL. */
#pragma once

#include <stdint.h>

#include "base/array.h"
#include "base/error.h"
#include "imagery/date.h"

/* As they are stored. */
typedef enum { PASS_LAND, PASS_WATER, PASS_UNSEEN } PassValue;

typedef struct {
    char date[DATE_SIZE]; /* may be empty */
    int order;            /* passes_sort goes by it */
    uint32_t *runs; /* of pixels with one value: four times the first one's place, plus that */
    int run_count;
} MaskPass;

typedef ARRAY(MaskPass) MaskPasses;

/* `values` has a PassValue for each of the mask's pixels; any other is PCCTP_BAD_INPUT. */
Status passes_add(MaskPasses *passes, const char *date, int order, const uint8_t *values,
                  int pixel_count, Error *error);
void passes_sort(MaskPasses *passes);
void passes_free(MaskPasses *passes);

PassValue pass_at(const MaskPass *pass, int pixel);
void pass_unpack(const MaskPass *pass, int pixel_count, uint8_t *values);
