/* One graph: the sites, the pinch points of use to them, and the safe paths between all these. */
#include "roadmap/chances.h"
#include "roadmap/prune.h"

typedef struct {
    Roadmap *roadmap;
    const GraphRequest *request;
    Network network;
    Network sheltered; /* the same places, with the ways round windy paths; or empty */
    ChanceModel chances;
    PinchUse *uses;
    int stochastic_between_anchors;         /* all of these will be in the graph */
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

static bool anchors_are_too_many(const Builder *builder) {
    return is_too_many(builder, builder->stochastic_between_anchors);
}

static Status add_place(Builder *builder, Point spot, Error *error) {
    if (stop_requested(builder->roadmap->stop))
        return FAIL(error, PCCTP_STOPPED, "stopped");
    return network_add(&builder->network, spot, NULL, error);
}

/* Counts the windy edges to the anchors from `first` on. */
static Status count_windy(Builder *builder, int first, Error *error) {
    for (int later = first; later < builder->network.places.count; later++)
        for (int earlier = 0; earlier < later; earlier++) {
            WindRisk risk;
            TRY(chances_of_wind(&builder->chances, earlier, later, &risk, error));
            builder->stochastic_between_anchors += risk.is_stochastic;
        }
    return PCCTP_OK;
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

/* How many stochastic edges are known before any path is sought: the links, and those of the
 * anchors' paths that are sure to be windy. On a wide lake that is often too many already. */
static int least_stochastic_count(const Builder *builder, const Point *sites) {
    const Waters *waters = &builder->roadmap->waters;
    const Pinches *pinches = &builder->roadmap->pinches;
    Place places[NETWORK_MOST_PLACES];
    int place_count = 0, count = builder->stochastic_between_anchors;
    for (; place_count < builder->request->site_count; place_count++)
        places[place_count] = (Place){sites[place_count], cell_of_spot(waters, sites[place_count])};
    for (int end = 0; end < 2 * pinches->list.count && place_count < NETWORK_MOST_PLACES; end++) {
        int cell = pinches->list.items[end / 2].ends[end % 2], same = 0;
        if (builder->uses[end / 2].role != ROLE_LINK)
            continue;
        places[place_count] = (Place){cell_centre(waters, cell), cell};
        while (places[same].cell != cell)
            same++;
        place_count += same == place_count;
    }
    if (!is_too_many(builder, count + place_count * (place_count - 1) / 2))
        return count;
    for (int later = 1; later < place_count && !is_too_many(builder, count); later++)
        for (int earlier = 0; earlier < later; earlier++)
            count += chances_surely_windy(&builder->chances, places[earlier], places[later]);
    return count;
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
        builder->stochastic_between_anchors += builder->uses[i].role == ROLE_LINK;
    int least = least_stochastic_count(builder, spots);
    if (is_too_many(builder, least))
        builder->stochastic_between_anchors = least;
    for (int i = 0; i < site_count && !anchors_are_too_many(builder); i++) {
        TRY(add_place(builder, spots[i], error));
        TRY(count_windy(builder, i, error));
    }
    for (int i = 0; i < pinches->list.count && !anchors_are_too_many(builder); i++)
        if (builder->uses[i].role == ROLE_LINK) {
            int first = builder->network.places.count;
            TRY(add_ends(builder, i, error));
            TRY(count_windy(builder, first, error));
        }
    return PCCTP_OK;
}

static Status add_short_cuts(Builder *builder, Error *error) {
    const Pinches *pinches = &builder->roadmap->pinches;
    int anchor_count = builder->network.places.count;
    if (!screen_short_cuts(&builder->network, pinches, builder->uses) ||
        !cap_short_cuts(&builder->network, pinches, builder->uses,
                        &builder->roadmap->caveats.unweighed_short_cuts))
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
static Status emit_edge(Builder *builder, Edge edge, WindRisk risk, Error *error) {
    if (!ARRAY_RESERVE(&builder->positions, edge.path_count) ||
        !ARRAY_PUSH(&builder->chances.risks, risk))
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

static bool is_sheltered_node(const Builder *builder, int place) {
    const Network *network = &builder->network;
    return builder->node_of_place[place] >= 0 &&
           !(network->waters->flags[network->places.items[place].cell] & CELL_EXPOSED);
}

static Status find_sheltered_routes(Builder *builder, Error *error) {
    Roadmap *roadmap = builder->roadmap;
    if (!shelter_make(&roadmap->shelter, &roadmap->waters))
        return FAIL_NO_MEMORY(error);
    builder->sheltered =
        (Network){.waters = &roadmap->shelter.waters, .flood = &roadmap->shelter.flood};
    for (int later = 0; later < builder->network.places.count; later++) {
        bool wanted[NETWORK_MOST_PLACES];
        for (int earlier = 0; earlier < later; earlier++) {
            WindRisk risk = {0};
            if (is_sheltered_node(builder, earlier) && is_sheltered_node(builder, later))
                TRY(chances_of_wind(&builder->chances, earlier, later, &risk, error));
            wanted[earlier] = risk.may_block;
        }
        if (stop_requested(roadmap->stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        TRY(network_add(&builder->sheltered, builder->network.places.items[later].spot, wanted,
                        error));
    }
    return PCCTP_OK;
}

static Status emit_path(Builder *builder, int a, int b, const SafePath *path, WindRisk risk,
                        Error *error) {
    Edge edge = {a,
                 b,
                 path->length_m,
                 risk.p_blocked,
                 risk.may_block ? EDGE_WINDY : EDGE_PLAIN,
                 path->spots,
                 .path_count = path->spot_count};
    return emit_edge(builder, edge, risk, error);
}

static Status emit_paths_between(Builder *builder, int a, int b, Error *error) {
    const SafePath *path = network_path(&builder->network, a, b);
    if (!path->spots || builder->node_of_place[a] < 0 || builder->node_of_place[b] < 0)
        return PCCTP_OK;
    WindRisk risk;
    TRY(chances_of_wind(&builder->chances, a, b, &risk, error));
    builder->roadmap->caveats.cut_fetches +=
        risk.exposure && risk.exposure->runs_off_mask && builder->request->wind->beyond_mask_m == 0;
    TRY(emit_path(builder, a, b, path, risk, error));
    path = builder->sheltered.waters ? network_path(&builder->sheltered, a, b) : NULL;
    return path && path->spots ? emit_path(builder, a, b, path, (WindRisk){0}, error) : PCCTP_OK;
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
                          (WindRisk){0}, error));
    }
    for (int a = 0; a < builder->network.places.count; a++)
        for (int b = a + 1; b < builder->network.places.count; b++)
            TRY(emit_paths_between(builder, a, b, error));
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
    if (builder->roadmap->waters.options.sheltered_routes)
        TRY(find_sheltered_routes(builder, error));
    TRY(emit_edges(builder, error));
    return chances_add_causes(&builder->chances, builder->graph, error);
}

Status roadmap_build_graph(Roadmap *roadmap, const GraphRequest *request, Graph **graph,
                           Error *error) {
    *graph = NULL;
    roadmap->caveats = (GraphCaveats){0};
    if (request->site_count < 1 || request->site_count > ROADMAP_MOST_SITES)
        return FAIL(error, PCCTP_OVER_LIMIT, "there are %d sites, but a graph takes from 1 to %d",
                    request->site_count, ROADMAP_MOST_SITES);
    Builder builder = {roadmap, request, .uses = NEW(PinchUse, roadmap->pinches.list.count),
                       .network = {.waters = &roadmap->waters, .flood = &roadmap->flood}};
    builder.chances = (ChanceModel){roadmap, request, .network = &builder.network};
    Status status = builder.uses ? build(&builder, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK && builder.graph &&
        !is_too_many(&builder, graph_count_stochastic(builder.graph)))
        *graph = builder.graph;
    else
        graph_free(builder.graph);
    network_free(&builder.network);
    network_free(&builder.sheltered);
    free(builder.chances.risks.items);
    free(builder.uses);
    free(builder.positions.items);
    return status;
}

GraphCaveats roadmap_caveats(const Roadmap *roadmap) {
    return roadmap->caveats;
}
