#pragma once

#include "base/option.h"

typedef enum {
    IMAGERY_AUTO,
    IMAGERY_SIMULATED,
    IMAGERY_FILES,
    IMAGERY_STAC,
    IMAGERY_PROBABILITY,
    IMAGERY_WATER
} ImagerySource;

/* After auto come the first of ProductKind. */
typedef enum { PRODUCT_AUTO } ProductOverride;
typedef enum { OFFSET_AUTO, OFFSET_ALWAYS_PRESENT, OFFSET_ALWAYS_ABSENT } OffsetOverride;
typedef enum { SIGNING_AUTO, SIGNING_PLANETARY_COMPUTER, SIGNING_NONE } Signing;

typedef struct {
    ImagerySource source;
    StringList path;
    StringList dates;
    ProductOverride product;
    const char *green_band, *nir_band, *scl_band;
    const char *scale;
    OffsetOverride offset;
    IntList water_values, land_values, unseen_values;
    bool skip_unreadable;
    const char *collection;
    int page_size;
    Signing signing;
    int connections;
    double timeout_s;
    int retries;
    double retry_wait_s;
    const char *cache;
    bool refresh, offline;
    int shared_mib;
} ImageryOptions;

extern const OptionSection imagery_section;
