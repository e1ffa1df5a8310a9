/* The runs that a sweep stands for: each named variant with every combination of the lists. */
#pragma once

#include "pipeline/settings/settings.h"

enum { MOST_FOLDER_NAME_BYTES = 100 };

typedef struct {
    /* "calm+run.seed=2". It stays the same when values are added, or lines put in another order. */
    const char *name;
    const char *folder; /* the name, or a safe likeness of it with a checksum */
    Settings settings;
} Variant;

/* All zeros is empty. */
typedef struct {
    Variant *items; /* in the config's order, with the last list varying fastest */
    int count;
    Arena strings;
} Variants;

/* `base` has a sweep, and must outlive the variants. Free them whatever the result. */
Status variants_expand(const Settings *base, Variants *variants, Error *error);
void variants_free(Variants *variants);

/* Whether the name could be a Variant.folder. */
bool variant_folder_is_safe(const char *folder);
