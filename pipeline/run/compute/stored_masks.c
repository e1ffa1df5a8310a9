#include "pipeline/run/compute/stored_masks.h"

#include <string.h>

#include "pipeline/run/resume/manifest.h"
#include "water/masker.h"

/* `evaluate` passes masks on, so their maker is the earliest run that the provenance names. */
static const char *mask_method(const RunHeader *header) {
    const char *method = NULL;
    for (int i = 0; i < header->provenance.count; i++) {
        const char *name = header->provenance.items[i].name;
        while (strncmp(name, EARLIER_RUN, strlen(EARLIER_RUN)) == 0)
            name += strlen(EARLIER_RUN);
        if (strcmp(name, "pcctp") == 0)
            method = NULL;
        else if (strcmp(name, MASK_METHOD_FACT) == 0)
            method = header->provenance.items[i].value;
    }
    return method;
}

Status stored_masks_check(const RunHeader *header, Error *error) {
    if (header->from_graph_files)
        return FAIL(error, PCCTP_BAD_INPUT, "it was made from graph files, and has no masks");
    /* The methods differ in how files are read; the simulator's masks must never change. */
    const char *method = mask_method(header);
    if (!header->simulated_imagery && (!method || strcmp(method, MASK_METHOD) != 0))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "its masks are from a pcctp that read imagery otherwise, so a new run's could "
                    "differ");
    return PCCTP_OK;
}

bool stored_mask_is_known(const LakeRow *lake) {
    return lake->fate == FATE_LEFT_OUT || (lake->fate == FATE_KEPT && lake->has_mask);
}

Status stored_mask_load(const Results *file, int lake, const Settings *settings, LakeRecord *record,
                        Error *error) {
    if (lake >= file->tables.lakes.count ||
        strcmp(file->tables.lakes.items[lake].id, record->row.id) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has been replaced", file->path);
    LakeRow row = file->tables.lakes.items[lake];
    /* Whatever befell the lake after its mask was made is the other run's affair. */
    if (row.has_mask) {
        row.message = row.fate == FATE_FAILED ? "" : row.message;
        row.fate = FATE_KEPT;
        row.reason = "";
    }
    row.retryable = false;
    row.seconds = 0;
    record->mask_source = row.number == record->row.number ? file : NULL;
    row.number = record->row.number;
    record->row = row;
    TRY(results_read_scenes(file, lake, &record->scenes, error));
    if (row.has_mask)
        TRY(results_read_mask(file, lake, &record->mask, error));
    if (record->mask.passes.count > 0 && !masks_keep_passes(settings)) {
        passes_free(&record->mask.passes);
        record->mask_source = NULL;
    }
    return PCCTP_OK;
}

Status mask_files_open(MaskFiles *files, const char *path, const Results **file, Error *error) {
    for (int i = 0; i < COUNT_OF(files->items); i++)
        if ((*file = files->items[i]) && strcmp((*file)->path, path) == 0)
            return PCCTP_OK;
    Results **oldest = &files->items[files->next];
    files->next = (files->next + 1) % COUNT_OF(files->items);
    results_close(*oldest);
    Status status = results_open_partial(path, oldest, error);
    *file = *oldest;
    return status;
}

void mask_files_close(MaskFiles *files) {
    for (int i = 0; i < COUNT_OF(files->items); i++)
        results_close(files->items[i]);
    *files = (MaskFiles){0};
}
