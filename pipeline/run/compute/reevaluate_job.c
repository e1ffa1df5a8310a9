#include "pipeline/run/compute/reevaluate_job.h"

#include <stdio.h>

#include "pipeline/run/compute/lake_instances.h"
#include "pipeline/run/compute/stored_masks.h"
#include "pipeline/run/compute/wind_survey.h"
#include "pipeline/run/resume/manifest.h"
#include "pipeline/run/resume/stored_settings.h"

typedef struct {
    Job job;
    const EarlierRun *earlier;
    bool makes_graphs;
    WindRecord *wind; /* if it does, and has wind.path */
    Results *source;
} ReevaluateJob;

Status earlier_run_read(const char *path, EarlierRun *earlier, Error *error) {
    *earlier = (EarlierRun){.path = path};
    Results *results;
    TRY(results_open(path, &results, error));
    Status status = run_header_copy(&results->header, &earlier->header, &earlier->strings, error);
    results_close(results);
    TRY(status);
    TRY(settings_init(&earlier->settings, error));
    return settings_from_header(&earlier->header, &earlier->settings, error);
}

void earlier_run_free(EarlierRun *earlier) {
    settings_free(&earlier->settings);
    run_header_free(&earlier->header);
    arena_free(&earlier->strings);
}

static Status note_earlier(Survey *survey, const char *name, const char *value, Error *error) {
    const char *label = arena_format(&survey->strings, EARLIER_RUN "%s", name);
    if (!label)
        return FAIL_NO_MEMORY(error);
    return named_values_add(&survey->header.provenance, label, value, &survey->strings, error);
}

static Status note_changed_settings(ReevaluateJob *self, Survey *survey, Error *error) {
    const EarlierRun *earlier = self->earlier;
    Setting setting;
    for (int i = 0; setting_at(i, &setting); i++) {
        SettingName name = setting_name(setting);
        if (settings_agree_on(&earlier->settings, self->job.settings, setting) ||
            setting_is_neutral(name.text))
            continue;
        const char *was = named_value(&earlier->header.settings, name.text);
        was = was ? was : setting.option->fallback;
        RunStage stage = setting_stage(setting, &earlier->settings);
        if (stage <= STAGE_MASKS)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "%s was '%s' in %s, and evaluate makes no new masks", name.text, was,
                        earlier->path);
        self->makes_graphs |= stage == STAGE_GRAPHS;
        TRY(note_earlier(survey, name.text, was, error));
    }
    return PCCTP_OK;
}

static Status check_masks(const ReevaluateJob *self, Error *error) {
    const EarlierRun *earlier = self->earlier;
    TRY(stored_masks_check(&earlier->header, error));
    if (masks_keep_passes(self->job.settings) && !masks_keep_passes(&earlier->settings))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "graph.level = record needs what each pass saw, which only a run with that "
                    "setting keeps");
    return PCCTP_OK;
}

/* The earlier planners' results and the earlier wind go with the earlier graphs. */
static Status prepare_graphs(ReevaluateJob *self, RunHeader *header, Error *error) {
    Status status = check_masks(self, error);
    if (status != PCCTP_OK) {
        error_prefix(error, "cannot make new graphs from %s", self->earlier->path);
        return status;
    }
    int kept = 0;
    for (int i = 0; i < header->inputs.count; i++)
        if (input_stage(header->inputs.items[i].name) <= STAGE_MASKS)
            header->inputs.items[kept++] = header->inputs.items[i];
    header->inputs.count = kept;
    header->planners.count = header->wind_rose.count = 0;
    return lake_instances_prepare(self->job.settings, &self->wind, error);
}

static Status prepare(Job *job, Survey *survey, Error *error) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    const RunHeader *earlier = &self->earlier->header;
    TRY(run_header_copy(earlier, &survey->header, &survey->strings, error));
    survey->header.settings.count = survey->header.provenance.count = 0;
    for (int i = 0; i < earlier->provenance.count; i++)
        TRY(note_earlier(survey, earlier->provenance.items[i].name,
                         earlier->provenance.items[i].value, error));
    TRY(note_changed_settings(self, survey, error));
    return self->makes_graphs ? prepare_graphs(self, &survey->header, error) : PCCTP_OK;
}

/* Worlds to drive through, until limits and sampling cap them, and a little for the copying. */
static double weigh(const Tables *tables, const LakeRow *lake) {
    const int most_edges = 20;
    double weight = 16;
    for (int i = 0; i < lake->instance_count; i++) {
        const InstanceRow *instance = &tables->instances.items[lake->first_instance + i];
        if (instance->fate == FATE_KEPT)
            weight += ldexp(instance->targets, (int)fmin(instance->stochastic_edges, most_edges));
    }
    return weight;
}

/* A lake that failed before its mask was stored might not fail in a new run. */
static Status check_lakes(const Results *source, Error *error) {
    int lost = 0;
    for (int i = 0; i < source->tables.lakes.count; i++) {
        const LakeRow *lake = &source->tables.lakes.items[i];
        if (lake->fate == FATE_KEPT && !lake->has_mask)
            return FAIL(error, PCCTP_BAD_INPUT, "%s holds no masks", source->path);
        lost += lake->retryable && !lake->has_mask;
    }
    if (lost > 0)
        fprintf(stderr,
                "pcctp: warning: %d lakes of %s failed without a mask, and stay failed; --retry "
                "on that run may mend them\n",
                lost, source->path);
    return PCCTP_OK;
}

/* An evaluation holds the results of the runs before it, but lists only the planners that it added.
 */
static void warn_of_unlisted_planners(const ReevaluateJob *self) {
    const EarlierRun *earlier = self->earlier;
    int held = earlier->header.planners.count, listed = self->job.settings->run.planners.count;
    Setting planners;
    if (listed < held && setting_find("run.planners", &planners, NULL) == PCCTP_OK &&
        settings_agree_on(&earlier->settings, self->job.settings, planners))
        fprintf(stderr,
                "pcctp: warning: of the %d planners in %s, the new graphs get only the %d that it "
                "added; --planners gives others\n",
                held, earlier->path, listed);
}

static Status survey_run(Job *job, Stop stop, Survey *survey, Error *error) {
    (void)stop;
    ReevaluateJob *self = (ReevaluateJob *)job;
    TRY(results_open(self->earlier->path, &self->source, error));
    if (self->makes_graphs) {
        TRY(check_lakes(self->source, error));
        warn_of_unlisted_planners(self);
    }
    const Tables *tables = &self->source->tables;
    for (int i = 0; i < tables->lakes.count; i++)
        TRY(survey_add_task(survey, tables->lakes.items[i].id,
                            weigh(tables, &tables->lakes.items[i]), NULL, error));
    if (self->wind)
        TRY(survey_add_wind(survey, self->wind, error));
    return survey_add_file(survey, "earlier run", self->source->path, error);
}

static Status add_outcomes(const Results *source, int lake, InstanceRunner *runner,
                           LakeRecord *record, Error *error) {
    TRY(results_read_lake(source, lake, record, error));
    /* What failed in the earlier run is not something that this one can retry. */
    record->row.retryable = false;
    for (int i = 0; i < record->instances.count; i++)
        if (record->instances.items[i].row.fate == FATE_KEPT)
            TRY(runner_evaluate(runner, record, &record->instances.items[i], error));
    return PCCTP_OK;
}

static Status work(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    if (!self->source)
        TRY(results_open(self->earlier->path, &self->source, error));
    if (task->number >= self->source->tables.lakes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has been replaced", self->source->path);
    if (!self->makes_graphs)
        return add_outcomes(self->source, task->number, runner, record, error);
    TRY(stored_mask_load(self->source, task->number, job->settings, record, error));
    return lake_instances_make(self->wind, runner, record, error);
}

static void close_source(Job *job) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    results_close(self->source);
    self->source = NULL;
}

static void discard_wind(Job *job) {
    wind_record_free(((ReevaluateJob *)job)->wind);
}

static void init(Job *job, Settings *settings, const void *earlier) {
    *(ReevaluateJob *)job = (ReevaluateJob){
        {settings, prepare, survey_run, work, close_source, .discard = discard_wind},
        .earlier = earlier};
}

JobKind reevaluate_job(const EarlierRun *earlier) {
    return (JobKind){sizeof(ReevaluateJob), init, earlier};
}
