#include <ctype.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "pipeline/cli/command.h"
#include "pipeline/run/folder.h"
#include "store/json/graph_json.h"
#include "store/results.h"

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

static Status export_graph(Export *export, const Graph *graph, const char *path, Error *error) {
    if (!path || !ARRAY_RESERVE(&export->written, export->written.count + 1))
        return FAIL_NO_MEMORY(error);
    TRY(graph_write(graph, path, error));
    export->written.items[export->written.count++] = path;
    return PCCTP_OK;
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
