#include "pipeline/sweep/sweep_status.h"

#include <math.h>

#include "pipeline/report/table.h"
#include "pipeline/run/dispatch/progress_line.h"
#include "pipeline/run/status.h"
#include "pipeline/sweep/sweep_folder.h"

static const char *const phase_names[] = {"not begun", "running", "stopped", "lakes done",
                                          "finished"};

static const Column columns[] = {
    {"state", COLUMN_TEXT, "state"},
    {"done", COLUMN_COUNT, "lakes"},
    {"lakes", COLUMN_COUNT, "of"},
    {"failed", COLUMN_COUNT, "failed"},
    {"kept", COLUMN_COUNT, "instances kept"},
    {"folder", COLUMN_TEXT, "in variants/"},
};

static void add_row(Table *table, const ListedVariant *variant, const RunSummary *run) {
    if (run->seconds_left >= 0)
        table_add_text(table, "running, about %s left", duration_text(run->seconds_left).text);
    else
        table_add_text(table, "%s", phase_names[run->phase]);
    table_add_number(table, run->lakes_done);
    table_add_number(table, run->lakes > 0 ? (double)run->lakes : NAN);
    table_add_number(table, (double)run->lakes_failed);
    table_add_number(table, (double)run->instances_kept);
    table_add_text(table, "%s", variant->folder);
}

static const char *describe_state(const int *in_phase) {
    if (in_phase[RUN_RUNNING] > 0)
        return "running";
    if (in_phase[RUN_NOT_BEGUN] + in_phase[RUN_STOPPED] > 0)
        return "stopped; the command that began it resumes it";
    return in_phase[RUN_AWAITS_REDUCE] > 0
               ? "all lakes are done; `pcctp reduce` merges them and writes the reports"
               : "finished";
}

static Status describe(const SweepFolder *sweep, Table *table, Text *out, Error *error) {
    int in_phase[COUNT_OF(phase_names)] = {0}, simulated = 0;
    for (int i = 0; i < sweep->variants.count; i++) {
        RunSummary run;
        TRY(run_status_summarise(sweep->variants.items[i].path, &run, error));
        add_row(table, &sweep->variants.items[i], &run);
        in_phase[run.phase]++;
        simulated += run.simulated;
    }
    text_format(out, "state      %s\nvariants   %d finished, of %d\n", describe_state(in_phase),
                in_phase[RUN_FINISHED], sweep->variants.count);
    if (simulated > 0)
        text_format(out, "simulated  inputs of %d variants\n", simulated);
    text_add(out, "\n");
    table_write_text(table, out);
    return text_status(out, error);
}

Status sweep_status_describe(const char *path, Text *out, Error *error) {
    SweepFolder sweep;
    Table table = TABLE_WITH(columns);
    Status status = sweep_folder_read(path, &sweep, error);
    if (status == PCCTP_OK)
        status = describe(&sweep, &table, out, error);
    table_free(&table);
    sweep_folder_free(&sweep);
    return status;
}
