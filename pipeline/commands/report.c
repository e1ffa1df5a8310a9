#include "pipeline/report/report.h"

#include "base/file.h"
#include "pipeline/run/resume/stored_settings.h"
#include "pipeline/sweep/sweep_finish.h"
#include "store/results.h"

static Status report_run(const Invocation *call, const char *folder, Error *error) {
    Settings settings;
    Status status = settings_of_results(folder, &settings, error);
    if (status == PCCTP_OK)
        status = invocation_apply_settings(call, &settings, error);
    if (status == PCCTP_OK)
        status = report_write(folder, &settings.report, flag_given(call, "force"), stdout, error);
    settings_free(&settings);
    return status;
}

static Status write_report(Invocation *call, Error *error) {
    const char *folder = call->operands.items[0];
    if (file_exists(folder) && !file_is_folder(folder))
        return FAIL(error, PCCTP_BAD_USAGE, "%s is a file; give the folder that holds %s", folder,
                    RESULTS_FILE_NAME);
    return folder_holds_sweep(folder) ? sweep_finish(call, folder, report_run, error)
                                      : report_run(call, folder, error);
}

const Command report_command = {
    .name = "report",
    .summary = "make a run's tables, figures and report again",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Reads DIR/results.h5 and nothing else, and writes regret.csv, leaderboard.csv, "
                   "tables/, figures/ and report.html beside it. One of them that you changed "
                   "is kept under another name. In a sweep's folder it does so for each variant, "
                   "and compares them.",
    .example = "pcctp report results/demo --set report.maps=8",
    .flags = {FORCE_FOREIGN_FLAG},
    .run = write_report,
};
