#include "pipeline/report/report.h"

#include "base/file.h"
#include "pipeline/cli/command.h"
#include "pipeline/run/resume/stored_settings.h"
#include "store/results.h"

/* The run's own report settings, with the command line's laid over them. */
static Status choose_settings(const Invocation *call, Settings *settings, Error *error) {
    Results *results;
    TRY(results_open(call->operands.items[0], &results, error));
    Status status = settings_from_header(&results->header, settings, error);
    results_close(results);
    return status == PCCTP_OK ? invocation_apply_settings(call, settings, error) : status;
}

static Status write_report(Invocation *call, Error *error) {
    const char *folder = call->operands.items[0];
    if (file_exists(folder) && !file_is_folder(folder))
        return FAIL(error, PCCTP_BAD_USAGE, "%s is a file; give the folder that holds %s", folder,
                    RESULTS_FILE_NAME);
    Settings settings;
    Status status = settings_init(&settings, error);
    if (status == PCCTP_OK)
        status = choose_settings(call, &settings, error);
    if (status == PCCTP_OK)
        status = report_write(folder, &settings.report, flag_given(call, "force"), stdout, error);
    settings_free(&settings);
    return status;
}

const Command report_command = {
    .name = "report",
    .summary = "make a run's tables, figures and report again",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Reads DIR/results.h5 and nothing else, and writes regret.csv, leaderboard.csv, "
                   "tables/, figures/ and report.html beside it. One of them that you changed "
                   "is kept under another name.",
    .example = "pcctp report results/demo --set report.maps=8",
    .flags = {FORCE_FOREIGN_FLAG},
    .run = write_report,
};
