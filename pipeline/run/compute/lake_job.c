#include "pipeline/run/compute/lake_job.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/shared_files.h"
#include "base/signals.h"
#include "geo/footprint.h"
#include "pipeline/run/compute/lake_instances.h"
#include "pipeline/run/compute/mask_search.h"
#include "pipeline/run/compute/stored_masks.h"
#include "pipeline/run/compute/wind_survey.h"
#include "pipeline/run/resume/manifest.h"
#include "water/masker.h"

typedef struct {
    Job job;
    bool masks_only;
    LakeReader *reader;
    Masker *masker;
    MaskFiles mask_files;
    WindRecord *wind; /* read before the workers are forked; NULL without wind.path */
} LakeJob;

/* The work that every lake takes, as the area that would take as much; measured with simulated
 * imagery. Without it the time left reads too short, since the small lakes come last. */
static const double fixed_work_m2 = 5e6;

static Status prepare(Job *job, Survey *survey, Error *error) {
    (void)survey;
    return lake_instances_prepare(job->settings, &((LakeJob *)job)->wind, error);
}

static Status open_masker(const Settings *settings, Stop stop, Masker **masker, Error *error) {
    return masker_open(&settings->imagery, &settings->simulator, &settings->mask, stop, masker,
                       error);
}

static bool reads_imagery(const Settings *settings) {
    return imagery_source_of(&settings->imagery) != IMAGERY_SIMULATED;
}

/* False if the folder has no locks. */
static bool join_sharing(const Job *job) {
    const ImageryOptions *imagery = &job->settings->imagery;
    return !reads_imagery(job->settings) ||
           shared_files_open((Sharing){job->folder->shared, path_name(job->folder->owned),
                                       imagery->shared_mib, imagery->timeout_s});
}

static Status share(Job *job, Survey *survey, Error *error) {
    LakeJob *self = (LakeJob *)job;
    if (!join_sharing(job))
        fprintf(stderr,
                "pcctp: warning: files cannot be locked in %s, so imagery.connections holds for "
                "each rank alone, and ranks may fetch the same blocks\n",
                job->folder->shared);
    masker_share_index(self->masker);
    masker_close(self->masker);
    self->masker = NULL;
    return job->siblings.count > 1 ? mask_search(job, survey, error) : PCCTP_OK;
}

/* Keeps the masker for `share`. */
static Status survey_imagery(LakeJob *self, Stop stop, Survey *survey, Error *error) {
    TRY(open_masker(self->job.settings, stop, &self->masker, error));
    survey->header.simulated_imagery = masker_is_simulated(self->masker);
    uint64_t fingerprint = masker_fingerprint(self->masker);
    if (self->masks_only && !masker_caches(self->masker))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "--masks-only fills the cache of masks, and these settings use none");
    const char *value = arena_format(&survey->strings, "fingerprint %016" PRIx64, fingerprint);
    if (!value)
        return FAIL_NO_MEMORY(error);
    return fingerprint == 0 ? PCCTP_OK
                            : named_values_add(&survey->header.inputs, IMAGERY_INPUT, value,
                                               &survey->strings, error);
}

static Status add_catalogue(const LakeCatalogue *catalogue, Survey *survey, Error *error) {
    RunHeader *header = &survey->header;
    header->generated_lakes = catalogue->generated;
    header->features_read = catalogue->features_read;
    for (int i = 0; i < LAKE_EXCLUSIONS; i++) {
        ReasonCount row = {lake_exclusion_names[i], catalogue->left_out[i]};
        if (row.count > 0 && !ARRAY_PUSH(&header->features_left_out, row))
            return FAIL_NO_MEMORY(error);
    }
    for (int i = 0; i < catalogue->files.count; i++)
        TRY(survey_add_file(survey, "lakes.path", catalogue->files.items[i], error));
    for (int i = 0; i < catalogue->entries.count; i++) {
        const LakeEntry *entry = &catalogue->entries.items[i];
        TRY(survey_add_task(survey, entry->id, fixed_work_m2 + entry->box_area_m2, entry, error));
    }
    return survey_add_task_list(survey, "list of lakes", error);
}

static Status survey_lakes(Job *job, Stop stop, Survey *survey, Error *error) {
    TRY(survey_imagery((LakeJob *)job, stop, survey, error));
    LakeCatalogue catalogue = {0};
    Status status = lake_catalogue_scan(&job->settings->lakes, (uint64_t)job->settings->run.seed,
                                        stop, &catalogue, error);
    if (status == PCCTP_OK)
        status = add_catalogue(&catalogue, survey, error);
    for (int i = 0; reads_imagery(job->settings) && i < survey->tasks.count; i++)
        survey->tasks.items[i].position = position_on_curve(survey->tasks.items[i].entry.middle);
    lake_catalogue_free(&catalogue);
    const WindRecord *wind = ((LakeJob *)job)->wind;
    return status == PCCTP_OK && wind ? survey_add_wind(survey, wind, error) : status;
}

static Status warn_of_missing_scenes(LakeRecord *record, Error *error) {
    const char *warning = record->scenes.warning;
    int damaged = record->scenes.scenes_damaged;
    record->row.message = damaged == 0
                              ? warning
                              : arena_format(&record->strings, "%s%sthe " MASK_INCOMPLETE,
                                             warning ? warning : "", warning ? "; " : "", damaged);
    return damaged == 0 || record->row.message ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status make_mask(LakeJob *self, const Task *task, Lake *lake, LakeRecord *record,
                        Error *error) {
    Status status = lake_reader_load(self->reader, &task->entry, lake, error);
    if (status != PCCTP_OK)
        return record_failure(record, "bad outline", status, error);
    record->row.name = arena_format(&record->strings, "%s", lake->name);
    status = masker_make(self->masker, lake, (uint64_t)self->job.settings->run.seed, signals_stop(),
                         &record->mask, &record->scenes, error);
    record->row.scenes_used = record->scenes.scenes_used;
    record->row.scenes_skipped = record->scenes.scenes.count - record->scenes.scenes_used;
    if (status != PCCTP_OK)
        return record_failure(record, status == PCCTP_IO_FAILED ? "unreadable imagery" : "no mask",
                              status, error);
    record->row.reason = record->scenes.left_out;
    record->row.fate = record->row.reason ? FATE_LEFT_OUT : FATE_KEPT;
    record->row.has_mask = !record->row.reason && !self->masks_only;
    return warn_of_missing_scenes(record, error);
}

/* A run that 0.1.0 began goes on with the masks that it was prepared with. */
static Status choose_cache(LakeJob *self, Error *error) {
    Results *manifest = NULL;
    if (masker_caches(self->masker))
        TRY(manifest_open(self->job.folder, &manifest, error));
    if (manifest && !named_value(&manifest->header.provenance, MASK_METHOD_FACT))
        masker_accept_first_cache(self->masker);
    results_close(manifest);
    return PCCTP_OK;
}

static Status open_sources(LakeJob *self, Error *error) {
    const Settings *settings = self->job.settings;
    if (!self->reader)
        TRY(lake_reader_open(&settings->lakes, (uint64_t)settings->run.seed, &self->reader, error));
    if (self->masker)
        return PCCTP_OK;
    join_sharing(&self->job);
    TRY(open_masker(settings, signals_stop(), &self->masker, error));
    masker_end_on_hang(self->masker);
    if (masks_keep_passes(settings))
        masker_keep_passes(self->masker);
    return choose_cache(self, error);
}

/* False, with the record as it was, if the mask is not there after all. */
static bool take_stored_mask(LakeJob *self, const MaskPlace *place, LakeRecord *record) {
    if (!*place->file)
        return false;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", self->job.siblings.items[place->sibling]->folder->path,
             place->file);
    const Results *file;
    LakeRecord blank = *record;
    if (mask_files_open(&self->mask_files, path, &file, NULL) == PCCTP_OK &&
        stored_mask_load(file, place->lake, self->job.settings, record, NULL) == PCCTP_OK)
        return true;
    lake_record_free(record);
    *record = blank;
    return false;
}

static Status work(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error) {
    LakeJob *self = (LakeJob *)job;
    if (!take_stored_mask(self, &task->stored_mask, record)) {
        TRY(open_sources(self, error));
        Lake lake = {0};
        Status status = make_mask(self, task, &lake, record, error);
        lake_free(&lake);
        TRY(status);
    }
    return lake_instances_make(self->wind, runner, record, error);
}

static void close_sources(Job *job) {
    LakeJob *self = (LakeJob *)job;
    lake_reader_close(self->reader);
    masker_close(self->masker);
    mask_files_close(&self->mask_files);
    self->reader = NULL;
    self->masker = NULL;
}

static void discard_wind(Job *job) {
    wind_record_free(((LakeJob *)job)->wind);
}

static void init(Job *job, Settings *settings, const void *context) {
    bool masks_only = *(const bool *)context;
    *(LakeJob *)job =
        (LakeJob){{settings, prepare, survey_lakes, work, close_sources, share, discard_wind,
                   .without_report = masks_only, .disposable = masks_only},
                  .masks_only = masks_only};
}

JobKind lake_job(const bool *masks_only) {
    return (JobKind){sizeof(LakeJob), init, masks_only};
}
