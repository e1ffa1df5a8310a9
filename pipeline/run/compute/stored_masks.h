/* One run's masks, standing in for those that another would make. `evaluate` takes them from the
 * earlier run, and a sweep's variants from each other. */
#pragma once

#include "pipeline/settings/settings.h"
#include "store/results.h"

/* Whether a run with these settings keeps what each pass saw beside its masks. */
static inline bool masks_keep_passes(const Settings *settings) {
    return settings->graph.level == LEVEL_RECORD;
}

/* Fails, saying why, unless this pcctp would make the run's masks again from its settings. */
Status stored_masks_check(const RunHeader *header, Error *error);

/* Whether a lake got as far as its mask, or was left out for want of one. */
bool stored_mask_is_known(const LakeRow *lake);

/* Fills a record that has its number and id as making the mask would have. `file` must stay open
 * until the record is written. */
Status stored_mask_load(const Results *file, int lake, const Settings *settings, LakeRecord *record,
                        Error *error);

/* The files that a worker has lately taken masks from. All zeros is none. */
typedef struct {
    Results *items[16];
    int next;
} MaskFiles;

Status mask_files_open(MaskFiles *files, const char *path, const Results **file, Error *error);
void mask_files_close(MaskFiles *files);
