/* Seeded lakes, against slow and plain versions of each step. */
#include <string.h>

#include "base/partition.h"
#include "base/random.h"
#include "roadmap/cluster.h"
#include "roadmap/internal.h"
#include "roadmap/prune.h"
#include "roadmap/sight.h"
#include "support/painted_mask.h"
#include "support/testing.h"

enum { SITES = 5 };

typedef struct {
    Mask mask;
    RoadmapOptions options;
    Roadmap *roadmap;
    Point sites[SITES];
} Lake;

static int lake_count(int usual) {
    return getenv("PCCTP_TEST_LONG") ? 30 * usual : usual;
}

static void open_lake(Lake *lake, int seed, int side, int basin_count, RoadmapOptions options) {
    Error error;
    *lake = (Lake){.mask = random_basins(seed, side, basin_count), .options = options};
    assert_ok(roadmap_create(&lake->mask, &options, (Stop){0}, &lake->roadmap, &error));
    assert_ok(roadmap_sample_sites(lake->roadmap, seed, SITES - 1, lake->sites, &error));
}

static void close_lake(Lake *lake) {
    roadmap_free(lake->roadmap);
    mask_free(&lake->mask);
}

static Graph *graph_of(const Lake *lake, int most_stochastic) {
    Error error;
    Graph *graph;
    GraphRequest request = {lake->sites, NULL, SITES, 7, most_stochastic, NULL};
    assert_ok(roadmap_build_graph(lake->roadmap, &request, &graph, &error));
    return graph;
}

static double distance_to_land_m(const Mask *mask, Point position) {
    double least_m = INFINITY;
    for (int i = 0; i < mask->grid.width * mask->grid.height; i++)
        if (mask->probability[i] < 0.1F)
            least_m = fmin(least_m, point_distance(position, pixel(mask, i % mask->grid.width,
                                                                   i / mask->grid.width)));
    return least_m;
}

static void paths_keep_to_water_and_every_target_is_reachable(void **state) {
    (void)state;
    for (int seed = 0; seed < lake_count(25); seed++) {
        Lake lake;
        open_lake(&lake, seed, 110, 36, default_roadmap_options());
        Graph *graph = graph_of(&lake, 0);
        assert_paths_are_sound(graph, &lake.mask, &lake.options);
        require(distance_to_land_m(&lake.mask, lake.sites[0]) <= 50);
        int *joined = partition_create(graph->nodes.count);
        require(joined);
        for (int i = 0; i < graph->edges.count; i++) {
            const Edge *edge = &graph->edges.items[i];
            partition_join(joined, edge->u, edge->v);
            for (int j = 1; j < edge->path_count; j++)
                require(line_stays_on_water(&lake.mask, edge->path[j - 1], edge->path[j],
                                            edge->kind == EDGE_PINCH ? 0.1 : 0.9));
        }
        for (int node = 0; node < graph->nodes.count; node++)
            assert_int_equal(partition_find(joined, node), 0);
        free(joined);
        graph_free(graph);
        close_lake(&lake);
    }
}

static void a_limit_drops_exactly_the_graphs_past_it(void **state) {
    (void)state;
    RoadmapOptions options = default_roadmap_options();
    options.wind_distance_m = 130;
    for (int seed = 0; seed < lake_count(15); seed++) {
        Lake lake;
        open_lake(&lake, seed, 110, 36, options);
        Graph *graph = graph_of(&lake, 0);
        int count = graph_count_stochastic(graph);
        require(count < 2 || (!graph_of(&lake, count - 1) && !graph_of(&lake, count / 2)));
        Graph *again = graph_of(&lake, count);
        require(again && again->edges.count == graph->edges.count);
        for (int i = 0; i < graph->edges.count; i++) {
            assert_near(again->edges.items[i].length_m, graph->edges.items[i].length_m, 0);
            assert_near(again->edges.items[i].p_blocked, graph->edges.items[i].p_blocked, 0);
        }
        graph_free(graph);
        graph_free(again);
        close_lake(&lake);
    }
}

static void wind_begins_at_the_exact_distance_from_land(void **state) {
    (void)state;
    RoadmapOptions options = default_roadmap_options();
    for (int seed = 0; seed < lake_count(6); seed++) {
        Lake lake;
        options.wind_distance_m = 50 + 25 * (seed % 6);
        open_lake(&lake, seed, 40, 4, options);
        const Waters *waters = &lake.roadmap->waters;
        for (int i = 0; i < waters->certain.count; i++) {
            int cell = waters->certain.items[i];
            Point position = position_of_spot(&lake.mask.grid, cell_centre(waters, cell));
            assert_int_equal((waters->flags[cell] & CELL_EXPOSED) != 0,
                             distance_to_land_m(&lake.mask, position) >= options.wind_distance_m);
        }
        close_lake(&lake);
    }
}

/* Bellman and Ford, from one cell, by the rules of flood.h. */
static void relax_all(const Waters *waters, int source, FloodRules rules, int *cost) {
    for (int cell = 0; cell < waters->cell_count; cell++)
        cost[cell] = cell == source ? 0 : FLOOD_UNREACHED;
    const uint8_t *flags = waters->flags;
    for (bool changed = true; changed;) {
        changed = false;
        for (int cell = 0; cell < waters->cell_count; cell++) {
            if (cost[cell] == FLOOD_UNREACHED || (cell != source && !(flags[cell] & rules.through)))
                continue;
            for (int step = 0; step < 9; step++) {
                int across = step % 3 - 1, down = (step / 3 - 1) * waters->stride;
                double factor = flags[cell] & CELL_OPEN ? 1 : 1 + rules.shore_penalty;
                int sum = cost[cell] + (int)(factor * (across && down ? 181 : 128));
                if (!(flags[cell + across + down] & rules.onto) || sum > rules.limit ||
                    (across && down &&
                     !((flags[cell + across] | flags[cell + down]) & rules.beside)))
                    continue;
                changed |= sum < cost[cell + across + down];
                cost[cell + across + down] = (int)fmin(sum, cost[cell + across + down]);
            }
        }
    }
}

static void floods_find_the_cheapest_paths(void **state) {
    (void)state;
    for (int seed = 0; seed < lake_count(8); seed++) {
        Lake lake;
        open_lake(&lake, seed, 60, 12, default_roadmap_options());
        const Waters *waters = &lake.roadmap->waters;
        int source = cell_of_spot(waters, spot_of_position(&lake.mask.grid, lake.sites[1]));
        FloodRules rules = {CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN, seed % 8 * 10.0 / 7,
                            .limit = FLOOD_NO_LIMIT};
        int *expected = NEW(int, waters->cell_count);
        require(expected && flood_from(&lake.roadmap->flood, source, &rules));
        relax_all(waters, source, rules, expected);
        for (int cell = 0; cell < waters->cell_count; cell++)
            assert_int_equal(flood_cost(&lake.roadmap->flood, cell), expected[cell]);
        free(expected);
        close_lake(&lake);
    }
}

static int count_candidates_plainly(const Waters *waters) {
    int count = 0, *crossing = NEW(int, waters->cell_count), *safe = NEW(int, waters->cell_count);
    require(crossing && safe);
    for (int from = 0; from < waters->cell_count; from++) {
        if (!(waters->flags[from] & CELL_RIM))
            continue;
        relax_all(waters, from,
                  (FloodRules){CELL_WATER, CELL_DOUBTFUL, CELL_WATER, .limit = 20 * 128}, crossing);
        relax_all(waters, from,
                  (FloodRules){CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN, .limit = 40 * 128}, safe);
        for (int to = from + 1; to < waters->cell_count; to++)
            count += waters->flags[to] & CELL_CERTAIN && crossing[to] != FLOOD_UNREACHED &&
                     abs(cell_column(waters, from) - cell_column(waters, to)) <= 10 &&
                     cell_row(waters, to) - cell_row(waters, from) <= 10 &&
                     safe[to] > 2 * crossing[to];
    }
    free(crossing);
    free(safe);
    return count;
}

static bool ends_are_near(const Waters *waters, int a, int b, int other_a, int other_b) {
    return waters->body_of[a] == waters->body_of[other_a] &&
           waters->body_of[b] == waters->body_of[other_b] &&
           point_distance(cell_centre(waters, a), cell_centre(waters, other_a)) +
                   point_distance(cell_centre(waters, b), cell_centre(waters, other_b)) <=
               4 + 1e-9;
}

static bool are_neighbours(const Waters *waters, Candidate a, Candidate b) {
    return ends_are_near(waters, a.from, a.to, b.from, b.to) ||
           ends_are_near(waters, a.from, a.to, b.to, b.from);
}

/* DBSCAN's clusters are the connected sets of core points; noise has no core point near it. */
static void assert_clusters_match(const Waters *waters, const CandidateList *all) {
    int count = all->count, *sets = partition_create(count), *near = NEW(int, count);
    int least = waters->options.cluster_least, clusters = 0, noise = 0;
    require(sets && near);
    for (int i = 0; i < count * count; i++)
        near[i / count] += are_neighbours(waters, all->items[i / count], all->items[i % count]);
    for (int a = 0; a < count; a++) {
        bool near_core = false;
        for (int b = 0; b < count; b++)
            if (near[b] >= least && are_neighbours(waters, all->items[a], all->items[b])) {
                near_core = true;
                clusters -= near[a] >= least && partition_join(sets, a, b);
            }
        clusters += near[a] >= least;
        noise += !near_core;
    }
    CandidateList chosen = {0}, lone = {0};
    require(cluster_candidates(waters, all, &chosen, &lone));
    assert_int_equal(chosen.count, clusters);
    assert_int_equal(lone.count, noise);
    free(chosen.items);
    free(lone.items);
    free(sets);
    free(near);
}

static void candidates_and_clusters_match_plain_searches(void **state) {
    (void)state;
    RoadmapOptions options = default_roadmap_options();
    options.speck_area_m2 = 0;
    int total = 0;
    for (int seed = 0; seed < lake_count(6); seed++) {
        Lake lake;
        Error error;
        options.cluster_least = (int[]){2, 9, 40}[seed % 3];
        open_lake(&lake, seed, 44, 7, options);
        CandidateList found = {0}, to_specks = {0};
        assert_ok(candidates_find(&lake.roadmap->flood, (Stop){0}, &found, &to_specks, &error));
        assert_int_equal(found.count, count_candidates_plainly(&lake.roadmap->waters));
        assert_clusters_match(&lake.roadmap->waters, &found);
        total += found.count;
        free(found.items);
        close_lake(&lake);
    }
    require(total > 500);
}

/* Distances from a place, over safe paths and the pinch points that are open. */
static void distances_in_world(const Network *network, const Pinches *pinches, const PinchUse *uses,
                               const bool *open, int from, double *distances) {
    int count = network->places.count;
    for (int i = 0; i < count; i++)
        distances[i] = network_distance_m(network, from, i);
    for (bool changed = true; changed;) {
        changed = false;
        for (int end = 0; end < 2 * pinches->list.count; end++) {
            const int *places = uses[end / 2].places;
            double over_m = distances[places[end % 2]] + pinches->list.items[end / 2].length_m;
            for (int i = 0; open[end / 2] && i < count; i++) {
                double sum_m = over_m + network_distance_m(network, places[!(end % 2)], i);
                changed |= sum_m < distances[i];
                distances[i] = fmin(distances[i], sum_m);
            }
        }
    }
}

static void add_ends(Network *network, const Pinches *pinches, PinchUse *uses, bool links) {
    Error error;
    for (int end = 0; end < 2 * pinches->list.count; end++) {
        Point spot = cell_centre(network->waters, pinches->list.items[end / 2].ends[end % 2]);
        if ((uses[end / 2].role == ROLE_LINK) != links)
            continue;
        if (network_find(network, spot) < 0)
            assert_ok(network_add(network, spot, NULL, &error));
        uses[end / 2].places[end % 2] = network_find(network, spot);
    }
}

static void assert_worlds_agree(const Network *network, const Pinches *pinches,
                                const PinchUse *uses, Random *random) {
    for (int world = 0; world < 12; world++) {
        bool all[NETWORK_MOST_PLACES] = {false}, kept[NETWORK_MOST_PLACES] = {false};
        for (int i = 0; i < pinches->list.count; i++) {
            all[i] = random_unit(random) < (world + 1) / 12.0;
            kept[i] = all[i] && uses[i].role != ROLE_USELESS;
        }
        double before[NETWORK_MOST_PLACES] = {0}, after[NETWORK_MOST_PLACES] = {0};
        distances_in_world(network, pinches, uses, all, world % SITES, before);
        distances_in_world(network, pinches, uses, kept, world % SITES, after);
        /* Smoothed lengths break the triangle inequality by a little. */
        for (int site = 0; site < SITES; site++)
            require(after[site] <= 1.02 * before[site] + 10);
    }
}

static void pruning_keeps_distances_in_every_world(void **state) {
    (void)state;
    RoadmapOptions options = default_roadmap_options();
    options.least_saving_m = 0;
    int roles[4] = {0}, screened_out = 0;
    for (int seed = 0; seed < lake_count(25); seed++) {
        Lake lake;
        Error error;
        open_lake(&lake, seed, 110, 44, options);
        const Pinches *pinches = &lake.roadmap->pinches;
        Network network = {.waters = &lake.roadmap->waters, .flood = &lake.roadmap->flood};
        int cells[SITES];
        for (int i = 0; i < SITES; i++) {
            assert_ok(network_add(&network, spot_of_position(&lake.mask.grid, lake.sites[i]), NULL,
                                  &error));
            cells[i] = network.places.items[i].cell;
        }
        PinchUse uses[NETWORK_MOST_PLACES] = {0}, screened[NETWORK_MOST_PLACES];
        require(find_links(network.waters, pinches, cells, SITES, uses));
        add_ends(&network, pinches, uses, true);
        int anchor_count = network.places.count;
        memcpy(screened, uses, sizeof uses);
        require(screen_short_cuts(&network, pinches, screened));
        for (int i = 0; i < pinches->list.count; i++)
            screened_out += screened[i].role != uses[i].role;
        add_ends(&network, pinches, uses, false);
        require(find_short_cuts(&network, anchor_count, pinches, uses));
        for (int i = 0; i < pinches->list.count; i++) {
            require(screened[i].role != ROLE_USELESS || uses[i].role == ROLE_USELESS);
            roles[uses[i].role]++;
        }
        assert_worlds_agree(&network, pinches, uses, &(Random){seed});
        network_free(&network);
        close_lake(&lake);
    }
    require(roles[ROLE_USELESS] > 20 && roles[ROLE_LINK] > 20 && roles[ROLE_SHORT_CUT] > 5);
    require(roles[ROLE_UNDECIDED] == 0 && screened_out > 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_keep_to_water_and_every_target_is_reachable),
        cmocka_unit_test(a_limit_drops_exactly_the_graphs_past_it),
        cmocka_unit_test(wind_begins_at_the_exact_distance_from_land),
        cmocka_unit_test(floods_find_the_cheapest_paths),
        cmocka_unit_test(candidates_and_clusters_match_plain_searches),
        cmocka_unit_test(pruning_keeps_distances_in_every_world),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
