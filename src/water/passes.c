#include "water/passes.h"

#include <stdio.h>
#include <string.h>

enum { VALUE_BITS = 2, VALUE_MASK = (1 << VALUE_BITS) - 1 };

static int first_pixel(uint32_t run) {
    return (int)(run >> VALUE_BITS);
}

Status passes_add(MaskPasses *passes, const char *date, int order, const uint8_t *values,
                  int pixel_count, Error *error) {
    ARRAY(uint32_t) runs = {0};
    Status status = ARRAY_RESERVE(passes, passes->count + 1) ? PCCTP_OK : FAIL_NO_MEMORY(error);
    for (int i = 0; status == PCCTP_OK && i < pixel_count; i++) {
        if (i > 0 && values[i] == values[i - 1])
            continue;
        if (values[i] > PASS_UNSEEN)
            status = FAIL(error, PCCTP_BAD_INPUT, "a pass holds the value %d", values[i]);
        else if (!ARRAY_PUSH(&runs, (uint32_t)i << VALUE_BITS | values[i]))
            status = FAIL_NO_MEMORY(error);
    }
    if (status != PCCTP_OK) {
        free(runs.items);
        return status;
    }
    MaskPass *pass = &passes->items[passes->count++];
    *pass = (MaskPass){.order = order, .runs = runs.items, .run_count = runs.count};
    snprintf(pass->date, sizeof pass->date, "%s", date);
    return PCCTP_OK;
}

static int compare_passes(const void *first, const void *second) {
    return ((const MaskPass *)first)->order - ((const MaskPass *)second)->order;
}

void passes_sort(MaskPasses *passes) {
    if (passes->count > 1)
        qsort(passes->items, (size_t)passes->count, sizeof(MaskPass), compare_passes);
}

void passes_free(MaskPasses *passes) {
    for (int i = 0; i < passes->count; i++)
        free(passes->items[i].runs);
    free(passes->items);
    *passes = (MaskPasses){0};
}

PassValue pass_at(const MaskPass *pass, int pixel) {
    int low = 0, high = pass->run_count;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(first_pixel(pass->runs[middle]) <= pixel ? &low : &high) = middle;
    }
    return (PassValue)(pass->runs[low] & VALUE_MASK);
}

void pass_unpack(const MaskPass *pass, int pixel_count, uint8_t *values) {
    for (int i = 0; i < pass->run_count; i++) {
        int first = first_pixel(pass->runs[i]);
        int end = i + 1 < pass->run_count ? first_pixel(pass->runs[i + 1]) : pixel_count;
        memset(values + first, (int)(pass->runs[i] & VALUE_MASK), (size_t)(end - first));
    }
}
