#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "pipeline/cli/command.h"
#include "pipeline/report/maps.h"
#include "pipeline/sweep/sweep_folder.h"
#include "search/aostar.h"
#include "water/mask_file.h"
#include "json/graph_json.h"

/* What is drawn: an instance of a run, or else a graph file. */
typedef struct {
    Results *results;
    const InstanceRow *instance;
    Graph *graph;
    Mask mask;
    Text drawing;
} Subject;

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool flag_is(const Invocation *call, const char *name, int value) {
    char digits[16];
    snprintf(digits, sizeof digits, "%d", value);
    return !flag_given(call, name) || strcmp(flag_value(call, name), digits) == 0;
}

static Status find_lake(const Invocation *call, const Results *results, const LakeRow **lake,
                        Error *error) {
    const char *id = flag_value(call, "lake");
    if (!id && results->tables.lakes.count != 1)
        return FAIL(error, PCCTP_BAD_USAGE, "choose a lake with --lake ID; regret.csv lists them");
    int row = id ? results_find_lake(results, id) : 0;
    if (row < 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no lake '%s'", results->path, id);
    *lake = &results->tables.lakes.items[row];
    if ((*lake)->instance_count == 0)
        return FAIL(error, PCCTP_BAD_INPUT, "lake '%s' has no instance (%s: %s)", (*lake)->id,
                    fate_names[(*lake)->fate], (*lake)->reason);
    return PCCTP_OK;
}

static Status refuse_choice(const LakeRow *lake, const InstanceRow *instances, Error *error) {
    Text choices = {0};
    for (int i = 0; i < lake->instance_count; i++)
        text_format(&choices, "%s%d%s", i ? ", " : "", instances[i].targets,
                    instances[i].has_graph ? "" : " (left out)");
    error_set(error,
              "choose one instance of lake '%s' with --targets or --instance; their numbers of "
              "targets are %s",
              lake->id, text_string(&choices));
    text_free(&choices);
    return PCCTP_BAD_USAGE;
}

static Status find_instance(const Invocation *call, Subject *subject, Error *error) {
    const LakeRow *lake;
    TRY(find_lake(call, subject->results, &lake, error));
    const InstanceRow *instances = &subject->results->tables.instances.items[lake->first_instance];
    int matches = 0;
    for (int i = 0; i < lake->instance_count; i++)
        if (flag_is(call, "targets", instances[i].targets) && flag_is(call, "instance", i)) {
            subject->instance = &instances[i];
            matches++;
        }
    if (matches != 1)
        return refuse_choice(lake, instances, error);
    if (!subject->instance->has_graph)
        return FAIL(error, PCCTP_BAD_INPUT, "the run kept no graph of that instance (%s: %s)",
                    fate_names[subject->instance->fate], subject->instance->reason);
    return PCCTP_OK;
}

static Status open_run(const Invocation *call, const char *path, Subject *subject, Error *error) {
    if (flag_given(call, "mask"))
        return FAIL(error, PCCTP_BAD_USAGE, "--mask goes with a graph file; a run has its own");
    TRY(folder_refuse_sweep(path, error));
    TRY(results_open(path, &subject->results, error));
    TRY(find_instance(call, subject, error));
    int row = (int)(subject->instance - subject->results->tables.instances.items);
    return results_read_graph(subject->results, row, &subject->graph, error);
}

static Status open_graph(const Invocation *call, const char *path, Subject *subject, Error *error) {
    TRY(graph_read(path, &subject->graph, error));
    if (flag_given(call, "lake") || flag_given(call, "targets") || flag_given(call, "instance"))
        return FAIL(error, PCCTP_BAD_USAGE,
                    "--lake, --targets and --instance go with a run, not with a graph file");
    const char *mask_path = flag_value(call, "mask");
    if (!mask_path)
        return PCCTP_OK;
    if (!subject->graph->has_positions)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no positions to lay over a mask", path);
    TRY(mask_read(mask_path, &call->settings.mask, &subject->mask, error));
    int epsg = subject->graph->epsg;
    if (epsg != 0 && epsg != subject->mask.grid.epsg)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is in EPSG:%d, but the mask is in EPSG:%d", path,
                    epsg, subject->mask.grid.epsg);
    return PCCTP_OK;
}

static Status draw_map(Subject *subject, Error *error) {
    if (subject->results)
        return maps_write_instance(subject->results, subject->instance, &subject->drawing, error);
    Map map = {.graph = subject->graph, .mask = subject->mask.probability ? &subject->mask : NULL};
    return map_draw(&map, &subject->drawing, error);
}

static Status draw_tree(const Invocation *call, Subject *subject, Error *error) {
    const char *bound = flag_given(call, "bound") ? flag_value(call, "bound") : "critical";
    return aostar_draw(subject->graph, bound, &call->settings.solver, &subject->drawing, error);
}

static Status draw_subject(const Invocation *call, Subject *subject, Error *error) {
    const char *source = call->operands.items[0], *output = flag_value(call, "out");
    bool is_tree = has_extension(output, ".dot");
    if (!is_tree && !has_extension(output, ".svg"))
        return FAIL(error, PCCTP_BAD_USAGE, "%s must end in .svg, for a map, or .dot, for a tree",
                    output);
    if (flag_given(call, is_tree ? "mask" : "bound"))
        return FAIL(error, PCCTP_BAD_USAGE, "--mask is for a map, and --bound for a tree");
    TRY(refuse_to_overwrite(call, output, error));
    bool is_run = file_is_folder(source) || has_extension(source, ".h5");
    TRY((is_run ? open_run : open_graph)(call, source, subject, error));
    TRY(is_tree ? draw_tree(call, subject, error) : draw_map(subject, error));
    TRY(refuse_to_overwrite(call, output, error));
    return file_write_text(output, &subject->drawing, error);
}

static Status draw(Invocation *call, Error *error) {
    Subject subject = {0};
    Status status = draw_subject(call, &subject, error);
    results_close(subject.results);
    graph_free(subject.graph);
    free(subject.mask.probability);
    text_free(&subject.drawing);
    return status;
}

const Command draw_command = {
    .name = "draw",
    .summary = "draw an instance's map or its AO tree",
    .operands = "SOURCE",
    .least_operands = 1,
    .most_operands = 1,
    .description = "SOURCE is a run's folder or a graph file. A FILE that ends in .svg gets the "
                   "graph over its mask, as in the paper's Figure 2. One that ends in .dot gets "
                   "the tree that AO* searches, as in its Figure 3, for Graphviz.",
    .example = "pcctp draw examples/figure-2.json -o figure-3.dot",
    .flags =
        {
            {"out", "FILE", "the drawing: .svg or .dot", .letter = 'o', .required = true},
            {"lake", "ID", .help = "in a run: the lake"},
            {"targets", "N", .help = "in a run: the lake's instance with this many targets"},
            {"instance", "N", .help = "in a run: the lake's instance at this place, from 0"},
            {"mask", "FILE", .help = "with a graph file: the mask to draw under it"},
            {"bound", "NAME", .help = "for a tree: critical (the default), hindsight or none"},
            FORCE_FLAG,
        },
    .run = draw,
};
