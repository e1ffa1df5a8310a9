#include "pipeline/sweep/sweep_driver.h"

#include "base/file.h"
#include "pipeline/run/compute/stored_masks.h"
#include "pipeline/sweep/comparison.h"

typedef struct {
    Variants variants;
    SweepFolder folder;
    JobList jobs;
    bool force;
    Arena arena;
} Sweep;

static Job *make_job(JobKind kind, Settings *settings, Arena *arena) {
    Job *job = arena_alloc(arena, 1, kind.size);
    if (job)
        kind.init(job, settings, kind.context);
    return job;
}

static Status add_jobs(Sweep *sweep, JobKind kind, bool with_passes, Error *error) {
    for (int i = 0; i < sweep->variants.count; i++) {
        Variant *variant = &sweep->variants.items[i];
        if (masks_keep_passes(&variant->settings) != with_passes)
            continue;
        Job *job = make_job(kind, &variant->settings, &sweep->arena);
        if (!job)
            return FAIL_NO_MEMORY(error);
        job->out = sweep->folder.variants.items[i].path;
        job->variant = variant->name;
        job->siblings = (JobList){sweep->jobs.items, sweep->variants.count};
        sweep->jobs.items[sweep->jobs.count++] = job;
    }
    return PCCTP_OK;
}

static Status plan(Sweep *sweep, JobKind kind, const Settings *base, const char *out,
                   Error *error) {
    Folder folder;
    Status status = folder_init(&folder, out, (Part){0}, error);
    if (status == PCCTP_OK && (file_exists(folder.results) || file_exists(folder.manifest)))
        status = FAIL(error, PCCTP_BAD_INPUT,
                      "%s holds a single run, and these settings are a sweep; choose another --out",
                      out);
    folder_free(&folder);
    TRY(status);
    TRY(variants_expand(base, &sweep->variants, error));
    TRY(sweep_folder_plan(out, &sweep->variants, &sweep->folder, error));
    sweep->jobs.items = ARENA_NEW(&sweep->arena, Job *, sweep->variants.count);
    if (!sweep->jobs.items)
        return FAIL_NO_MEMORY(error);
    /* Masks with passes go first, since they serve the others and not the other way round. */
    TRY(add_jobs(sweep, kind, true, error));
    return add_jobs(sweep, kind, false, error);
}

static const ReportOptions *report_options(const Sweep *sweep) {
    return &sweep->variants.items[0].settings.report;
}

static bool has_reports(const Sweep *sweep) {
    return !sweep->jobs.items[0]->without_report;
}

static Status begin(void *context, Error *error) {
    const Sweep *sweep = context;
    if (has_reports(sweep))
        TRY(comparison_check(&sweep->folder, report_options(sweep), sweep->force, error));
    return sweep_folder_write(&sweep->folder, sweep->force, error);
}

static Status end(void *context, Error *error) {
    const Sweep *sweep = context;
    return has_reports(sweep)
               ? comparison_write(&sweep->folder, report_options(sweep), sweep->force, error)
               : PCCTP_OK;
}

static Status drive_sweep(JobKind kind, const Settings *base, const Invocation *call,
                          const char *out, Error *error) {
    Sweep sweep = {.force = flag_given(call, "force")};
    Status status = plan(&sweep, kind, base, out, error);
    status = status == PCCTP_OK ? drive_batch(&(Batch){sweep.jobs, begin, end, &sweep}, call, error)
                                : drive_refusal(status, error);
    arena_free(&sweep.arena);
    sweep_folder_free(&sweep.folder);
    variants_free(&sweep.variants);
    return status;
}

Status drive_settings(JobKind kind, Settings *settings, const Invocation *call, const char *out,
                      Error *error) {
    if (settings->sweep.count > 0)
        return drive_sweep(kind, settings, call, out, error);
    if (folder_holds_sweep(out))
        return drive_refusal(
            FAIL(error, PCCTP_BAD_INPUT,
                 "%s holds a sweep, and these settings are a single run; choose another --out",
                 out),
            error);
    Job *job = make_job(kind, settings, &settings->strings);
    return job ? drive_job(job, call, out, error) : drive_refusal(FAIL_NO_MEMORY(error), error);
}
