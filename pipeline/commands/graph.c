#include <stdio.h>
#include <string.h>

#include "base/destination.h"
#include "base/file.h"
#include "draw/map.h"
#include "geo/tree.h"
#include "pipeline/cli/command.h"
#include "sites/sites.h"
#include "water/mask_file.h"
#include "water/pass_image.h"
#include "json/graph_json.h"

typedef struct {
    Mask mask;
    MaskRecord record;
    SiteList sites;
    WindRecord *wind;
    Graph *graph;
    Text svg, notes;
} GraphProducts;

static Status check_outputs(const Invocation *call, Error *error) {
    const char *output = flag_value(call, "out"), *map = flag_value(call, "map");
    if (map && !path_has_extension(map, "svg"))
        return FAIL(error, PCCTP_BAD_USAGE, "the map is an SVG, but \"%s\" does not end in .svg",
                    map);
    if (map && strcmp(map, output) == 0)
        return FAIL(error, PCCTP_BAD_USAGE, "--out and --map name the same file");
    TRY(refuse_to_overwrite(call, output, error));
    TRY(destination_check(output, error));
    return map ? refuse_to_overwrite(call, map, error) : PCCTP_OK;
}

static void print_summary(const Graph *graph) {
    int closed = 0;
    for (int i = 0; i < graph->edges.count; i++)
        closed += graph->edges.items[i].p_blocked == 1;
    printf("%d nodes, %d of them targets; %d edges: %d safe, %d pinch, %d windy",
           graph->nodes.count, graph->targets.count, graph->edges.count,
           graph->edges.count - graph_count_stochastic(graph) - closed,
           graph_count_stochastic_of_kind(graph, EDGE_PINCH),
           graph_count_stochastic_of_kind(graph, EDGE_WINDY));
    if (closed > 0)
        printf(", %d always blocked", closed);
    puts(graph->simulated ? " (from a simulated mask)" : "");
}

static Status make_graph(Invocation *call, GraphProducts *made, Error *error) {
    Settings *settings = &call->settings;
    const char *mask_path = flag_value(call, "mask"), *map_path = flag_value(call, "map");
    TRY(check_outputs(call, error));
    TRY(sites_read(flag_value(call, "sites"), &settings->sites, &made->sites, error));
    TRY(roadmap_read_wind(&settings->graph, &settings->wind, &made->wind, error));
    TRY(mask_read(mask_path, &settings->mask, &made->mask, error));
    if (settings->graph.level == LEVEL_RECORD)
        TRY(pass_image_read(mask_path, &made->mask, error));
    TRY(mask_read_record(mask_path, &made->record, error));
    TRY(sites_build_graph(&made->sites, &made->mask, &settings->graph, made->wind,
                          settings->run.seed, &made->graph, error));
    TRY(check_outputs(call, error));
    if (map_path) {
        const char *slash = strrchr(mask_path, '/');
        Map map = {made->graph, &made->mask, .title = slash ? slash + 1 : mask_path};
        TRY(map_draw(&map, &made->svg, error));
        TRY(file_write_text(map_path, &made->svg, error));
    }
    TRY(graph_write(made->graph, flag_value(call, "out"), error));
    if (made->record.warning)
        text_format(&made->notes, "%s\n", made->record.warning);
    if (made->record.scenes_damaged > 0)
        text_format(&made->notes, "the " MASK_INCOMPLETE "\n", made->record.scenes_damaged);
    sites_describe(&made->sites, made->graph, &made->notes);
    wind_record_print(made->wind);
    fputs(text_string(&made->notes), stderr);
    print_summary(made->graph);
    return text_status(&made->notes, error);
}

static Status run_graph(Invocation *call, Error *error) {
    GraphProducts made = {0};
    Status status = make_graph(call, &made, error);
    mask_free(&made.mask);
    mask_record_free(&made.record);
    sites_free(&made.sites);
    wind_record_free(made.wind);
    graph_free(made.graph);
    text_free(&made.svg);
    text_free(&made.notes);
    return status;
}

const Command graph_command = {
    .name = "graph",
    .summary = "turn a water mask and sites into a stochastic graph",
    .description =
        "Finds the mask's pinch points and windy stretches, joins the sites over certain "
        "water, and writes the graph as NetworkX node-link JSON. The settings are those of "
        "[sites], [graph] and [wind].",
    .example = "pcctp graph --mask mask.tif --sites sites.csv -o graph.json --map map.svg",
    .flags = {{"mask", "FILE", "a raster of water probability, 0-1 or 0-100", .required = true},
              {"sites", "FILE", "a table of name, lon and lat, or any point layer",
               .required = true},
              START_FLAG,
              {"out", "FILE", "where to write the graph", 'o', .required = true},
              {"map", "FILE", .help = "also draw the graph over the mask, as SVG"},
              FORCE_FLAG},
    .run = run_graph,
};
