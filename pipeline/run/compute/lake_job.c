#include "pipeline/run/compute/lake_job.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/random.h"
#include "base/shared_files.h"
#include "base/signals.h"
#include "geo/footprint.h"
#include "pipeline/run/compute/wind_survey.h"
#include "pipeline/run/resume/manifest.h"
#include "roadmap/level.h"
#include "roadmap/roadmap.h"

enum { MOST_INSTANCES = 1000 };

/* The work that every lake takes, as the area that would take as much; measured with simulated
 * imagery. Without it the time left reads too short, since the small lakes come last. */
static const double fixed_work_m2 = 5e6;

static Status prepare(Job *job, Survey *survey, Error *error) {
    (void)survey;
    const RunOptions *run = &job->settings->run;
    if (run->targets.count == 0 || run->targets.count > MOST_INSTANCES)
        return FAIL(error, PCCTP_BAD_INPUT, "run.targets must list from 1 to %d numbers, not %d",
                    MOST_INSTANCES, run->targets.count);
    if (run->least_stochastic > run->most_stochastic)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "run.least_stochastic is %d, which is more than run.most_stochastic, %d",
                    run->least_stochastic, run->most_stochastic);
    if (job->settings->graph.level == LEVEL_RECORD &&
        job->settings->imagery.source == IMAGERY_PROBABILITY)
        return FAIL(error, PCCTP_BAD_INPUT, LEVEL_NEEDS_PASSES);
    return roadmap_read_wind(&job->settings->graph, &job->settings->wind, &((LakeJob *)job)->wind,
                             error);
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

static void share_index(Job *job) {
    LakeJob *self = (LakeJob *)job;
    if (!join_sharing(job))
        fprintf(stderr,
                "pcctp: warning: files cannot be locked in %s, so imagery.connections holds for "
                "each rank alone, and ranks may fetch the same blocks\n",
                job->folder->shared);
    masker_share_index(self->masker);
    masker_close(self->masker);
    self->masker = NULL;
}

/* Keeps the masker for share_index. */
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

/* From the number of targets and not its place in the list, so that an instance stays the same when
 * others are added. */
static uint64_t instance_seed(const RunOptions *run, const char *lake_id, int index) {
    uint64_t repeat = 0;
    for (int i = 0; i < index; i++)
        repeat += run->targets.items[i] == run->targets.items[index];
    uint64_t lake_seed = seed_for((uint64_t)run->seed, lake_id, 0);
    return seed_for(seed_for(lake_seed, "targets", (uint64_t)run->targets.items[index]), "repeat",
                    repeat);
}

static Status leave_out(LakeRecord *record, InstanceRecord *instance, const char *reason,
                        const char *message, Error *error) {
    graph_free(instance->graph);
    instance->graph = NULL;
    instance->row.fate = FATE_LEFT_OUT;
    instance->row.reason = reason;
    instance->row.message = arena_format(&record->strings, "%s", message);
    return reason && instance->row.message ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status note_caveats(GraphCaveats caveats, LakeRecord *record, InstanceRecord *instance,
                           Error *error) {
    Text note = {0};
    if (caveats.unweighed_short_cuts > 0)
        text_format(&note, "short cuts left out past graph.most_short_cuts: %d",
                    caveats.unweighed_short_cuts);
    if (caveats.cut_fetches > 0)
        text_format(&note, "%sedges whose fetch ends at the mask's edge: %d",
                    note.length > 0 ? "; " : "", caveats.cut_fetches);
    bool done = !note.out_of_memory;
    if (note.length > 0) {
        instance->row.message = arena_format(&record->strings, "%s", note.data);
        done &= instance->row.message != NULL;
    }
    text_free(&note);
    return done ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status do_instance(Roadmap *roadmap, const WindRecord *wind, InstanceRunner *runner,
                          LakeRecord *record, InstanceRecord *instance, Error *error) {
    const RunOptions *run = &runner->settings->run;
    uint64_t seed = instance_seed(run, record->row.id, instance->row.index);
    Point sites[ROADMAP_MOST_SITES];
    Status status = roadmap_sample_sites(roadmap, seed_for(seed, "sites", 0), instance->row.targets,
                                         sites, error);
    if (status == PCCTP_BAD_INPUT)
        return leave_out(record, instance, "too little water for the sites", error->message, error);

    GraphRequest request = {.sites = sites,
                            .site_count = instance->row.targets + 1,
                            .wind_seed = seed_for(seed, "wind", 0),
                            .most_stochastic = run->most_stochastic,
                            .wind = wind};
    Graph *graph = NULL;
    runner_start_clock(runner);
    if (status == PCCTP_OK)
        status = roadmap_build_graph(roadmap, &request, &graph, error);
    runner_stop_clock(runner);
    if (status != PCCTP_OK)
        return runner_fail_instance(runner, record, instance, "no graph", status, error);
    if (!graph) {
        const char *reason =
            arena_format(&record->strings, "more than %d stochastic edges", run->most_stochastic);
        return leave_out(record, instance, reason, "", error);
    }
    instance_take_graph(instance, graph);
    if (instance->row.stochastic_edges < run->least_stochastic) {
        const char *reason =
            instance->row.stochastic_edges == 0 ? "no stochastic edge" : "too few stochastic edges";
        return leave_out(record, instance, reason, "", error);
    }
    TRY(note_caveats(roadmap_caveats(roadmap), record, instance, error));
    return runner_evaluate(runner, record, instance, error);
}

static Status do_instances(const WindRecord *wind, InstanceRunner *runner, LakeRecord *record,
                           Error *error) {
    const Settings *settings = runner->settings;
    Roadmap *roadmap = NULL;
    Status status =
        roadmap_create(&record->mask, &settings->graph, runner_stop(runner), &roadmap, error);
    if (status == PCCTP_BAD_INPUT) {
        record->row.fate = FATE_LEFT_OUT;
        record->row.reason = "no certain water";
        return PCCTP_OK;
    }
    if (status != PCCTP_OK)
        return record_failure(record, "no roadmap", status, error);
    for (int i = 0; i < settings->run.targets.count && status == PCCTP_OK; i++) {
        InstanceRow row = {.index = i, .targets = settings->run.targets.items[i]};
        row.stochastic_edges = row.pinch_edges = row.windy_edges = -1;
        status =
            ARRAY_PUSH(&record->instances, (InstanceRecord){.row = row})
                ? do_instance(roadmap, wind, runner, record, &record->instances.items[i], error)
                : FAIL_NO_MEMORY(error);
    }
    roadmap_free(roadmap);
    return status;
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

static Status work(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error) {
    LakeJob *self = (LakeJob *)job;
    const Settings *settings = job->settings;
    if (!self->reader)
        TRY(lake_reader_open(&settings->lakes, (uint64_t)settings->run.seed, &self->reader, error));
    if (!self->masker) {
        join_sharing(job);
        TRY(open_masker(settings, signals_stop(), &self->masker, error));
        masker_end_on_hang(self->masker);
        if (settings->graph.level == LEVEL_RECORD)
            masker_keep_passes(self->masker);
        TRY(choose_cache(self, error));
    }
    Lake lake = {0};
    Status status = make_mask(self, task, &lake, record, error);
    lake_free(&lake);
    return status == PCCTP_OK && record->row.has_mask
               ? do_instances(self->wind, runner, record, error)
               : status;
}

static void close_sources(Job *job) {
    LakeJob *self = (LakeJob *)job;
    lake_reader_close(self->reader);
    masker_close(self->masker);
    self->reader = NULL;
    self->masker = NULL;
}

static void discard_wind(Job *job) {
    wind_record_free(((LakeJob *)job)->wind);
}

LakeJob lake_job(Settings *settings, bool masks_only) {
    return (LakeJob){{settings, prepare, survey_lakes, work, close_sources, share_index,
                      discard_wind, .without_report = masks_only, .disposable = masks_only},
                     .masks_only = masks_only};
}
