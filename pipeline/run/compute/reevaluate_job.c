#include "pipeline/run/compute/reevaluate_job.h"

#include <string.h>

#include "pipeline/run/resume/stored_settings.h"

/* The rest made the masks and graphs, which are taken as they are. */
static bool steers_planners(const char *setting) {
    static const char *const prefixes[] = {"solver.",          "planners.",
                                           "referee.",         "run.planners",
                                           "run.time_limit_s", "run.memory_limit_mib"};
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(setting, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

static Status note_earlier(Survey *survey, const char *name, const char *value, Error *error) {
    const char *label = arena_format(&survey->strings, "earlier run: %s", name);
    if (!label)
        return FAIL_NO_MEMORY(error);
    return named_values_add(&survey->header.provenance, label, value, &survey->strings, error);
}

static Status note_changed_settings(const ReevaluateJob *self, const NamedValues *now,
                                    Survey *survey, Error *error) {
    for (int i = 0; i < now->count; i++) {
        NamedValue is = now->items[i];
        const char *was = named_value(&self->source->header.settings, is.name);
        if (!was || strcmp(was, is.value) == 0 || setting_is_neutral(is.name))
            continue;
        if (!steers_planners(is.name))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "%s was '%s' in %s, and evaluate makes no new masks or graphs", is.name,
                        was, self->path);
        TRY(note_earlier(survey, is.name, was, error));
    }
    return PCCTP_OK;
}

static Status inherit_header(const ReevaluateJob *self, Survey *survey, Error *error) {
    const RunHeader *earlier = &self->source->header;
    TRY(run_header_copy(earlier, &survey->header, &survey->strings, error));
    survey->header.settings.count = survey->header.provenance.count = 0;
    for (int i = 0; i < earlier->provenance.count; i++)
        TRY(note_earlier(survey, earlier->provenance.items[i].name,
                         earlier->provenance.items[i].value, error));
    NamedValues now = {0};
    Status status = settings_to_values(&self->settings, &now, &survey->strings, error);
    if (status == PCCTP_OK)
        status = note_changed_settings(self, &now, survey, error);
    free(now.items);
    return status;
}

static void close_source(Job *job) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    results_close(self->source);
    self->source = NULL;
}

/* The file is closed again, so that no process inherits another's handle on it. */
static Status prepare(Job *job, Survey *survey, Error *error) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    TRY(settings_init(&self->settings, error));
    TRY(results_open(self->path, &self->source, error));
    TRY(settings_from_header(&self->source->header, &self->settings, error));
    TRY(invocation_apply_settings(self->call, &self->settings, error));
    TRY(inherit_header(self, survey, error));
    close_source(job);
    return PCCTP_OK;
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

static Status survey_run(Job *job, Stop stop, Survey *survey, Error *error) {
    (void)stop;
    ReevaluateJob *self = (ReevaluateJob *)job;
    TRY(results_open(self->path, &self->source, error));
    const Tables *tables = &self->source->tables;
    for (int i = 0; i < tables->lakes.count; i++)
        TRY(survey_add_task(survey, tables->lakes.items[i].id,
                            weigh(tables, &tables->lakes.items[i]), NULL, error));
    return survey_add_file(survey, "earlier run", self->source->path, error);
}

static Status work(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error) {
    ReevaluateJob *self = (ReevaluateJob *)job;
    if (!self->source)
        TRY(results_open(self->path, &self->source, error));
    if (task->number >= self->source->tables.lakes.count)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has been replaced", self->source->path);
    TRY(results_read_lake(self->source, task->number, record, error));
    /* What failed in the earlier run is not something that this one can retry. */
    record->row.retryable = false;
    for (int i = 0; i < record->instances.count; i++)
        if (record->instances.items[i].row.fate == FATE_KEPT)
            TRY(runner_evaluate(runner, record, &record->instances.items[i], error));
    return PCCTP_OK;
}

void reevaluate_job_init(ReevaluateJob *self, const Invocation *call, const char *path) {
    *self = (ReevaluateJob){.call = call, .path = path};
    self->job = (Job){&self->settings,        prepare, survey_run, work, .close = close_source,
                      .discard = close_source};
}

void reevaluate_job_free(ReevaluateJob *self) {
    settings_free(&self->settings);
}
