#include "pipeline/run/compute/mask_search.h"

#include <stdio.h>
#include <string.h>

#include "pipeline/run/compute/stored_masks.h"
#include "pipeline/run/resume/inventory.h"
#include "pipeline/run/resume/manifest.h"
#include "pipeline/run/resume/stored_settings.h"

typedef struct {
    const Job *job;
    Survey *survey;
    Task **by_id;
    int found;
    int donor; /* the place among the job's siblings of the one being searched */
} Search;

static int compare_ids(const void *first, const void *second) {
    return strcmp((*(Task *const *)first)->id, (*(Task *const *)second)->id);
}

static int compare_with_id(const void *id, const void *task) {
    return strcmp(id, (*(Task *const *)task)->id);
}

static Status note_lake(void *context, const Results *file, int lake, Error *error) {
    (void)error;
    Search *search = context;
    const LakeRow *row = &file->tables.lakes.items[lake];
    Task **task = bsearch(row->id, search->by_id, (size_t)search->survey->tasks.count,
                          sizeof(Task *), compare_with_id);
    if (!task || *(*task)->stored_mask.file || !stored_mask_is_known(row))
        return PCCTP_OK;
    MaskPlace *place = &(*task)->stored_mask;
    *place = (MaskPlace){.sibling = search->donor, .lake = lake};
    const char *folder = search->job->siblings.items[search->donor]->folder->path;
    snprintf(place->file, sizeof place->file, "%s", file->path + strlen(folder) + 1);
    search->found++;
    return PCCTP_OK;
}

/* The driver has held each folder to its settings and inputs, but a retry lets imagery change. */
static bool has_same_masks(const RunHeader *theirs, const RunHeader *ours) {
    return stored_masks_check(theirs, NULL) == PCCTP_OK &&
           !named_values_differ(&theirs->inputs, &ours->inputs, IMAGERY_INPUT);
}

/* Gives whether the folder has any lakes. */
static bool search_folder(Search *search, const Folder *folder) {
    Results *manifest = NULL;
    Inventory inventory = {0};
    bool has_lakes = manifest_open(folder, &manifest, NULL) == PCCTP_OK && manifest &&
                     has_same_masks(&manifest->header, &search->survey->header) &&
                     inventory_take(folder, &manifest->header, &inventory, NULL) == PCCTP_OK &&
                     inventory_visit(&inventory, NULL, note_lake, search, NULL) == PCCTP_OK &&
                     inventory.done > 0;
    inventory_free(&inventory);
    results_close(manifest);
    return has_lakes;
}

static bool can_give_masks(const Settings *donor, const Settings *settings) {
    return (masks_keep_passes(donor) || !masks_keep_passes(settings)) &&
           settings_agree(donor, settings, STAGE_LAKES, STAGE_MASKS);
}

static void search_siblings(Search *search) {
    const Job *job = search->job;
    /* Another variant of the same lakes seldom has more to give, and there may be hundreds. */
    const Settings *searched = NULL;
    for (int i = 0; i < job->siblings.count && search->found < search->survey->tasks.count; i++) {
        const Job *donor = job->siblings.items[i];
        if (donor == job || !can_give_masks(donor->settings, job->settings) ||
            (searched && settings_agree(donor->settings, searched, STAGE_CHOICE, STAGE_CHOICE)))
            continue;
        search->donor = i;
        if (search_folder(search, donor->folder))
            searched = donor->settings;
    }
}

Status mask_search(const Job *job, Survey *survey, Error *error) {
    int count = survey->tasks.count;
    Search search = {job, survey, .by_id = NEW(Task *, count)};
    if (!search.by_id)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++)
        search.by_id[i] = &survey->tasks.items[i];
    qsort(search.by_id, (size_t)count, sizeof(Task *), compare_ids);
    search_siblings(&search);
    free(search.by_id);
    if (search.found > 0)
        fprintf(stderr, "the masks of %d lakes come from other variants\n", search.found);
    return PCCTP_OK;
}
