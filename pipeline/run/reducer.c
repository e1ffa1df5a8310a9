#include "pipeline/run/reducer.h"

#include "base/signals.h"
#include "pipeline/report/report.h"
#include "pipeline/run/resume/merger.h"

static Status print_fates(const Folder *folder, Error *error) {
    Results *results;
    TRY(results_open(folder->results, &results, error));
    int counts[FATE_COUNT] = {0};
    for (int i = 0; i < results->tables.lakes.count; i++)
        counts[results->tables.lakes.items[i].fate]++;
    printf("Lakes: %d done, %d left out, %d failed.\n", counts[FATE_KEPT], counts[FATE_LEFT_OUT],
           counts[FATE_FAILED]);
    results_close(results);
    return PCCTP_OK;
}

Status report_merged(const Folder *folder, const Failures *failures, const ReportOptions *options,
                     bool force, Error *error) {
    signals_release();
    TRY(options ? report_write(folder->path, options, force, stdout, error)
                : print_fates(folder, error));
    folder_clear_work(folder);
    fflush(stdout);
    if (failures->retryable > 0)
        fprintf(stderr, "pcctp: lakes with a failure that may pass: %d; --retry does them again\n",
                failures->retryable);
    return failures_check_bugs(failures, error);
}

Status reduce_folder(const Folder *folder, const RunHeader *header, const ReportOptions *options,
                     bool force, Error *error) {
    Merger merger;
    Status status = merger_open(folder, header, &merger, error);
    if (status == PCCTP_OK)
        status = merger_finish(&merger, PCCTP_BAD_INPUT, error);
    Failures failures = status == PCCTP_OK ? inventory_failures(&merger.inventory) : (Failures){0};
    merger_close(&merger);
    return status == PCCTP_OK ? report_merged(folder, &failures, options, force, error) : status;
}
