#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/signals.h"
#include "pipeline/cli/command.h"
#include "pipeline/run/resume/folder.h"
#include "pipeline/sweep/sweep_folder.h"
#include "store/results.h"
#include "json/graph_json.h"

enum { MOST_ID_BYTES = 80 };

typedef struct {
    const Results *results;
    const char *out;
    int number_width;
    ARRAY(const char *) written;
    Arena paths;
} Export;

/* The lake's number keeps the names distinct and in order, whatever is left of its id. */
static const char *name_file(Export *export, const LakeRow *lake, int instance) {
    char id[MOST_ID_BYTES + 1];
    snprintf(id, sizeof id, "%s", lake->id);
    for (char *letter = id; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '-')
            *letter = '_';
    return arena_format(&export->paths, "%s/%0*d-%s-%d.json", export->out, export->number_width,
                        lake->number, id, instance);
}

/* Unlike graph_write it does not wait for the disk, which ten thousand times over takes minutes. */
static Status write_unflushed(const Text *json, const char *path, Error *error) {
    TRY(text_status(json, error));
    FILE *file = fopen(path, "wbe");
    bool written = file && fwrite(json->data, json->length, 1, file) == 1;
    if (file && fclose(file) == 0 && written)
        return PCCTP_OK;
    return FAIL(error, PCCTP_IO_FAILED, "cannot write %s: %s", path, strerror(errno));
}

static Status export_graph(Export *export, const Graph *graph, const char *path, Error *error) {
    if (signals_stop_asked())
        return FAIL(error, PCCTP_STOPPED, "stopped, and what was written is removed");
    if (!path || !ARRAY_PUSH(&export->written, path))
        return FAIL_NO_MEMORY(error);
    Text json = {0};
    graph_format(graph, &json);
    Status status = write_unflushed(&json, path, error);
    text_free(&json);
    return status;
}

static Status export_lake(Export *export, int lake, Error *error) {
    LakeRecord record;
    Status status = results_read_lake(export->results, lake, &record, error);
    for (int i = 0; status == PCCTP_OK && i < record.instances.count; i++)
        if (record.instances.items[i].graph)
            status = export_graph(export, record.instances.items[i].graph,
                                  name_file(export, &record.row, i), error);
    lake_record_free(&record);
    return status;
}

static Status export_run(Invocation *call, Export *export, Error *error) {
    StringList present;
    TRY(folder_list(export->out, ".json", &call->settings.strings, &present, error));
    if (present.count > 0)
        TRY(refuse_to_overwrite(call, present.items[0], error));
    signals_catch();
    TRY(file_make_folder(export->out, error));
    int lake_count = export->results->tables.lakes.count;
    export->number_width = snprintf(NULL, 0, "%d", lake_count);
    for (int lake = 0; lake < lake_count; lake++)
        TRY(export_lake(export, lake, error));
    printf("%d graphs%s are in %s\n", export->written.count,
           export->results->header.simulated ? " of simulated data" : "", export->out);
    return PCCTP_OK;
}

static Status export_graphs(Invocation *call, Error *error) {
    Results *results;
    TRY(folder_refuse_sweep(call->operands.items[0], error));
    TRY(results_open(call->operands.items[0], &results, error));
    Export export = {.results = results, .out = flag_value(call, "out")};
    Status status = export_run(call, &export, error);
    /* Some of a run's graphs could be taken for all of them. */
    for (int i = 0; status != PCCTP_OK && i < export.written.count; i++)
        unlink(export.written.items[i]);
    free(export.written.items);
    arena_free(&export.paths);
    results_close(results);
    return status;
}

const Command export_command = {
    .name = "export",
    .summary = "write a finished run's graphs as NetworkX JSON files",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Writes the graph of each instance that was not left out, as "
                   "NUMBER-LAKE-INSTANCE.json. NetworkX, `solve` and `evaluate` read them.",
    .example = "pcctp export results/demo --out results/demo-graphs",
    .flags = {{"out", "FOLDER", "where to write the graphs", 'o', .required = true}, FORCE_FLAG},
    .run = export_graphs,
};
