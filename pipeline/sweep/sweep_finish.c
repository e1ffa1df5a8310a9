#include "pipeline/sweep/sweep_finish.h"

#include <stdio.h>

#include "pipeline/run/resume/stored_settings.h"
#include "pipeline/sweep/comparison.h"

static Status compare(const Invocation *call, const SweepFolder *sweep, Error *error) {
    Settings settings;
    Status status = settings_of_results(sweep->variants.items[0].path, &settings, error);
    if (status == PCCTP_OK)
        status = invocation_apply_settings(call, &settings, error);
    if (status == PCCTP_OK)
        status = comparison_write(sweep, &settings.report, flag_given(call, "force"), error);
    settings_free(&settings);
    return status;
}

static Status finish(const Invocation *call, const SweepFolder *sweep, VariantStep *step,
                     Error *error) {
    Status first = PCCTP_OK;
    bool can_compare = true;
    for (int i = 0; i < sweep->variants.count && first != PCCTP_STOPPED; i++) {
        const ListedVariant *variant = &sweep->variants.items[i];
        printf("variant %d of %d, %s:\n", i + 1, sweep->variants.count, variant->folder);
        Error cause;
        Status status = step(call, variant->path, &cause);
        /* A lake that met a bug leaves its run whole. */
        can_compare &= status == PCCTP_OK || status == PCCTP_BUG;
        if (status != PCCTP_OK && (first == PCCTP_OK || status == PCCTP_STOPPED))
            first = FAIL(error, status, "variant %s: %s", variant->name, cause.message);
    }
    if (can_compare)
        TRY(compare(call, sweep, error));
    return first;
}

Status sweep_finish(const Invocation *call, const char *path, VariantStep *step, Error *error) {
    SweepFolder sweep;
    Status status = sweep_folder_read(path, &sweep, error);
    if (status == PCCTP_OK)
        status = finish(call, &sweep, step, error);
    sweep_folder_free(&sweep);
    return status;
}
