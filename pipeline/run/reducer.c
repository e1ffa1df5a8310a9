#include "pipeline/run/reducer.h"

#include "base/signals.h"
#include "pipeline/report/report.h"
#include "pipeline/run/resume/inventory.h"
#include "store/results_writer.h"

static Status copy_lake(void *writer, const Results *file, int lake, Error *error) {
    if (signals_stop_asked())
        return FAIL(error, PCCTP_STOPPED, "stopped while merging; the same command resumes");
    return results_writer_copy(writer, file, lake, error);
}

/* By copying: a virtual dataset whose source has gone would read as zeros, with no error. */
static Status merge_shards(const Folder *folder, const RunHeader *header,
                           const Inventory *inventory, Error *error) {
    ResultsWriter *writer = NULL;
    TRY(results_writer_open(folder->owned, header, &writer, error));
    Status status = inventory_visit(inventory, copy_lake, writer, error);
    if (status == PCCTP_OK)
        status = results_writer_commit(writer, folder->results, error);
    results_writer_close(writer);
    return status;
}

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
    Inventory inventory;
    Status status = inventory_take(folder, header, &inventory, error);
    inventory_discard_damaged(&inventory);
    if (status == PCCTP_OK && inventory.done < inventory.total)
        status = FAIL(error, if_unfinished,
                      "%s lacks %d of its %d lakes; the command that began it resumes it",
                      folder->path, inventory.total - inventory.done, inventory.total);
    if (status == PCCTP_OK && inventory.shard_count > 0)
        status = merge_shards(folder, header, &inventory, error);
    signals_release();
    if (status == PCCTP_OK)
        status = options ? report_write(folder->path, options, force, stdout, error)
                         : print_fates(folder, error);
    if (status == PCCTP_OK) {
        folder_clear_work(folder);
        fflush(stdout);
        mention_retry(&inventory);
        status = inventory_check_bugs(&inventory, error);
    }
    inventory_free(&inventory);
    return status;
}
