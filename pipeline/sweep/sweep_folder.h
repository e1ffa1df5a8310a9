/* The places in a sweep's folder.
 *
 *   variants.txt      the variants of the latest config, in its order
 *   variants/FOLDER/  each an ordinary run's folder; those no longer listed are left alone
 *   comparison.csv    and figures/; see comparison.h */
#pragma once

#include "pipeline/settings/variants.h"

typedef struct {
    const char *name, *folder; /* as in a Variant */
    const char *path;
} ListedVariant;

/* All zeros is empty. */
typedef struct {
    const char *path;
    ARRAY(ListedVariant) variants;
    Arena strings;
} SweepFolder;

bool folder_holds_sweep(const char *path);

/* Fails on a sweep's folder, for a command that reads one run. */
Status folder_refuse_sweep(const char *path, Error *error);

/* The first touches nothing on disk. Free the folder whatever the result of either. */
Status sweep_folder_plan(const char *path, const Variants *variants, SweepFolder *sweep,
                         Error *error);
Status sweep_folder_read(const char *path, SweepFolder *sweep, Error *error);
void sweep_folder_free(SweepFolder *sweep);

/* Writes the list. Every part of an array may do so at once. */
Status sweep_folder_write(const SweepFolder *sweep, bool force, Error *error);
