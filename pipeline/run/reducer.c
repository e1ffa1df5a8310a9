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

static void mention_retry(const Inventory *inventory) {
    int count = 0;
    for (int i = 0; i < inventory->total; i++)
        count += inventory->lakes[i].retryable;
    if (count > 0)
        fprintf(stderr, "pcctp: lakes with a failure that may pass: %d; --retry does them again\n",
                count);
}

Status reduce_folder(const Folder *folder, const RunHeader *header, const ReportOptions *options,
                     bool force, Status if_unfinished, Error *error) {
    Merger merger;
    Status status = merger_open(folder, header, &merger, error);
    if (status == PCCTP_OK)
        status = merger_finish(&merger, if_unfinished, error);
    signals_release();
    if (status == PCCTP_OK)
        status = options ? report_write(folder->path, options, force, stdout, error)
                         : print_fates(folder, error);
    if (status == PCCTP_OK) {
        folder_clear_work(folder);
        fflush(stdout);
        mention_retry(&merger.inventory);
        status = inventory_check_bugs(&merger.inventory, error);
    }
    merger_close(&merger);
    return status;
}
