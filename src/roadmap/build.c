/* One graph: the sites, the pinch points of use to them, and the safe paths between all these. */
#include "base/random.h"
#include "roadmap/internal.h"
#include "roadmap/prune.h"

typedef struct {
    Roadmap *roadmap;
    const GraphRequest *request;
    Network network;
    PinchUse *uses;
    int link_count;
    int node_of_place[NETWORK_MOST_PLACES]; /* -1 for the ends of useless pinch points */
    SpotList positions;
    Graph *graph;
} Builder;

static bool is_kept(const PinchUse *use) {
    return use->role == ROLE_LINK || use->role == ROLE_SHORT_CUT;
}

static bool is_too_many(const Builder *builder, int stochastic_count) {
    int most = builder->request->most_stochastic;
    return most > 0 && stochastic_count > most;
}

/* While the network holds only anchors, all of its windy paths will be in the graph. */
static bool anchors_are_too_many(const Builder *builder) {
    return is_too_many(builder, builder->link_count + builder->network.windy_count);
}

static Status add_place(Builder *builder, Point spot, Error *error) {
    if (stop_requested(builder->roadmap->stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    return network_add(&builder->network, spot, error);
}

static Status add_ends(Builder *builder, int pinch, Error *error) {
    const Roadmap *roadmap = builder->roadmap;
    for (int side = 0; side < 2; side++) {
        Point spot = cell_centre(&roadmap->waters, roadmap->pinches.list.items[pinch].ends[side]);
        int place = network_find(&builder->network, spot);
        builder->uses[pinch].places[side] = place >= 0 ? place : builder->network.places.count;
        if (place < 0)
            TRY(add_place(builder, spot, error));
    }
    return PCCTP_OK;
}

static Status add_anchors(Builder *builder, Error *error) {
    const GraphRequest *request = builder->request;
    const Waters *waters = &builder->roadmap->waters;
    const Pinches *pinches = &builder->roadmap->pinches;
    Point spots[ROADMAP_MOST_SITES];
    int cells[ROADMAP_MOST_SITES], site_count = request->site_count;
    for (int i = 0; i < site_count; i++) {
        if (!roadmap_holds_site(builder->roadmap, request->sites[i]))
            return FAIL(error, PCCTP_BAD_INPUT, "site %d is not on certain water", i);
        spots[i] = spot_of_position(&waters->mask->grid, request->sites[i]);
        cells[i] = cell_of_spot(waters, spots[i]);
    }
    if (!find_links(waters, pinches, cells, site_count, builder->uses))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < pinches->list.count; i++)
        builder->link_count += builder->uses[i].role == ROLE_LINK;
    for (int i = 0; i < site_count && !anchors_are_too_many(builder); i++)
        TRY(add_place(builder, spots[i], error));
    for (int i = 0; i < pinches->list.count && !anchors_are_too_many(builder); i++)
        if (builder->uses[i].role == ROLE_LINK)
            TRY(add_ends(builder, i, error));
    return PCCTP_OK;
}

static Status add_short_cuts(Builder *builder, Error *error) {
    const Pinches *pinches = &builder->roadmap->pinches;
    int anchor_count = builder->network.places.count;
    if (!screen_short_cuts(&builder->network, pinches, builder->uses) ||
        !cap_short_cuts(&builder->network, pinches, builder->uses,
                        &builder->roadmap->unweighed_short_cuts))
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < pinches->list.count; i++)
        if (builder->uses[i].role == ROLE_UNDECIDED)
            TRY(add_ends(builder, i, error));
    if (!find_short_cuts(&builder->network, anchor_count, pinches, builder->uses))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static Status emit_nodes(Builder *builder, Error *error) {
    const GraphRequest *request = builder->request;
    const Roadmap *roadmap = builder->roadmap;
    bool needed[NETWORK_MOST_PLACES] = {false};
    for (int i = 0; i < roadmap->pinches.list.count; i++)
        if (is_kept(&builder->uses[i]))
            needed[builder->uses[i].places[0]] = needed[builder->uses[i].places[1]] = true;
    for (int i = 0; i < builder->network.places.count; i++) {
        bool is_site = i < request->site_count;
        builder->node_of_place[i] = is_site || needed[i] ? builder->graph->nodes.count : -1;
        Node node = {.name = is_site && request->names ? request->names[i] : NULL,
                     .position = is_site ? request->sites[i]
                                         : position_of_spot(&roadmap->waters.mask->grid,
                                                            builder->network.places.items[i].spot)};
        if (builder->node_of_place[i] >= 0)
            TRY(graph_add_node(builder->graph, node, error));
        if (is_site && i > 0)
            TRY(graph_add_target(builder->graph, i, error));
    }
    return PCCTP_OK;
}

/* `edge` comes with places for its ends and spots for its path. */
static Status emit_edge(Builder *builder, Edge edge, Error *error) {
    if (!ARRAY_RESERVE(&builder->positions, edge.path_count))
        return FAIL_NO_MEMORY(error);
    Point *positions = builder->positions.items;
    edge.u = builder->node_of_place[edge.u];
    edge.v = builder->node_of_place[edge.v];
    for (int i = 1; i < edge.path_count - 1; i++)
        positions[i] = position_of_spot(&builder->roadmap->waters.mask->grid, edge.path[i]);
    positions[0] = builder->graph->nodes.items[edge.u].position;
    positions[edge.path_count - 1] = builder->graph->nodes.items[edge.v].position;
    edge.path = positions;
    return graph_add_edge(builder->graph, edge, error);
}

/* Drawn from the two ends alone, so that no other edge or site changes it. */
static double chance_of_wind(const Builder *builder, int a, int b) {
    const RoadmapOptions *options = &builder->roadmap->waters.options;
    if (options->wind == WIND_FIXED)
        return options->wind_p;
    const Place *places = builder->network.places.items;
    uint64_t ends = hash_mix(places[a].cell) + hash_mix(places[b].cell);
    return options->wind_p *
           random_unit(&(Random){seed_for(builder->request->wind_seed, "wind", ends)});
}

static Status emit_edges(Builder *builder, Error *error) {
    const Pinches *pinches = &builder->roadmap->pinches;
    for (int i = 0; i < pinches->list.count; i++) {
        const Pinch *pinch = &pinches->list.items[i];
        const int *places = builder->uses[i].places;
        if (is_kept(&builder->uses[i]))
            TRY(emit_edge(builder,
                          (Edge){places[0], places[1], pinch->length_m, pinch->p_blocked,
                                 EDGE_PINCH, pinch->spots, .path_count = pinch->spot_count},
                          error));
    }
    for (int a = 0; a < builder->network.places.count; a++)
        for (int b = a + 1; b < builder->network.places.count; b++) {
            const SafePath *path = network_path(&builder->network, a, b);
            if (!path->spots || builder->node_of_place[a] < 0 || builder->node_of_place[b] < 0)
                continue;
            double p_blocked = path->windy ? chance_of_wind(builder, a, b) : 0;
            TRY(emit_edge(builder,
                          (Edge){a, b, path->length_m, p_blocked,
                                 p_blocked > 0 ? EDGE_WINDY : EDGE_PLAIN, path->spots,
                                 .path_count = path->spot_count},
                          error));
        }
    return PCCTP_OK;
}

/* Leaves `builder->graph` NULL if it is known early to have too many stochastic edges. */
static Status build(Builder *builder, Error *error) {
    const Mask *mask = builder->roadmap->waters.mask;
    TRY(add_anchors(builder, error));
    if (anchors_are_too_many(builder))
        return PCCTP_OK;
    TRY(add_short_cuts(builder, error));
    TRY(graph_create(&builder->graph, error));
    builder->graph->has_positions = true;
    builder->graph->epsg = mask->grid.epsg;
    builder->graph->simulated = mask->simulated;
    TRY(emit_nodes(builder, error));
    return emit_edges(builder, error);
}

Status roadmap_build_graph(Roadmap *roadmap, const GraphRequest *request, Graph **graph,
                           Error *error) {
    *graph = NULL;
    roadmap->unweighed_short_cuts = 0;
    if (request->site_count < 1 || request->site_count > ROADMAP_MOST_SITES)
        return FAIL(error, PCCTP_OVER_LIMIT, "there are %d sites, but a graph takes from 1 to %d",
                    request->site_count, ROADMAP_MOST_SITES);
    Builder builder = {roadmap, request, .uses = NEW(PinchUse, roadmap->pinches.list.count),
                       .network = {.waters = &roadmap->waters, .flood = &roadmap->flood}};
    Status status = builder.uses ? build(&builder, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK && builder.graph &&
        !is_too_many(&builder, graph_count_stochastic(builder.graph)))
        *graph = builder.graph;
    else
        graph_free(builder.graph);
    network_free(&builder.network);
    free(builder.uses);
    free(builder.positions.items);
    return status;
}

int roadmap_unweighed_short_cuts(const Roadmap *roadmap) {
    return roadmap->unweighed_short_cuts;
}
